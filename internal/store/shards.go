package store

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/fit"
)

const (
	shardKind  = "soapmap shard "
	planKind   = shardKind + "plan"
	sumsKind   = shardKind + "sum"
	solvedKind = shardKind + "solution"
	partKind   = shardKind + "projection"
)

// ShardFile is a file that one step of a sharded fit hands to the next.
type ShardFile interface{ Write(w io.Writer) error }

// Plan is what all shards of a fit share.
type Plan struct {
	ID                string // a digest of the rest; set by Write
	Config            string
	Warnings, Reasons []string
	Data              *dataset.Dataset
	Recipe            features.Recipe
	*fit.Sharded
}

// Solved is a plan with its solution.
type Solved struct {
	ID       string
	Plan     *Plan
	Solution *fit.Solution
}

// Write gives the plan its ID, and writes it.
func (p *Plan) Write(w io.Writer) error {
	file := p.pack()
	defer func() { p.ID = file.ID }()
	return writeWithID(w, planKind, file, &file.ID)
}

// Write gives the solution its ID, and writes it.
func (s *Solved) Write(w io.Writer) error {
	file := s.pack()
	defer func() { s.ID = file.ID }()
	return writeWithID(w, solvedKind, file, &file.ID)
}

// setID takes the ID from the content, so that a step that is run twice leaves
// the files of later steps valid.
func setID(kind string, version int, value any, id *string) error {
	*id = ""
	digest := sha256.New()
	err := write(digest, kind, version, value)
	*id = hex.EncodeToString(digest.Sum(nil)[:16])
	return err
}

func writeWithID(w io.Writer, kind string, value any, id *string) error {
	if err := setID(kind, Version, value, id); err != nil {
		return err
	}
	return write(w, kind, Version, value)
}

// identified is the latest struct of a file that has an ID.
type identified[T any] interface {
	upgrade() error
	unpack() (T, error)
}

// readWithID checks the ID, which shows any change since the file was written.
func readWithID[T any](path, kind string, first any, latest identified[T], id *string) (unpacked T, err error) {
	version, err := read(path, kind, first, latest)
	if err != nil {
		return unpacked, err
	}
	stored := *id
	if err := setID(kind, version, []any{first, latest}[version-1], id); err != nil || *id != stored {
		return unpacked, damaged(path, errors.New("its content does not match its digest"))
	}
	if version == 1 {
		err = latest.upgrade()
	}
	if err == nil {
		unpacked, err = latest.unpack()
	}
	if err != nil {
		return unpacked, damaged(path, err)
	}
	return unpacked, nil
}

// ReadPlan opens the file of `shard prepare`, or of a merge that is not the last.
func ReadPlan(path string) (*Plan, error) {
	file := &plan2{}
	return readWithID(path, planKind, &file.plan1, file, &file.ID)
}

// ReadSolved opens the file of the last `shard merge`.
func ReadSolved(path string) (*Solved, error) {
	file := &solved2{}
	return readWithID(path, solvedKind, &file.solved1, file, &file.ID)
}

// CheckReplaceable fails if path holds anything but a shard file, or nothing.
func CheckReplaceable(path string) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		return nil
	}
	if archive, err := npy.OpenArchive(path); err == nil {
		defer archive.Close()
		if archive.Has("format") && strings.HasPrefix(archive.Text("format"), shardKind) {
			return nil
		}
	}
	return fault.Input("%s: exists and is not a sound shard file, so it is left alone; remove it, or choose another --out", path)
}
