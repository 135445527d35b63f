package store

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/npy"
	"soapmap/internal/dataset"
	"soapmap/internal/features"
	"soapmap/internal/fit"
	"soapmap/internal/kpcovr"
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
	ID        string             `json:"id"` // a digest of the rest; set by Write
	Config    string             `json:"-" npz:"config"`
	Warnings  []string           `json:"-" npz:"warnings"`
	Catalogue *dataset.Catalogue `json:"catalogue"`
	Table     *dataset.Table     `json:"table"`
	Recipe    features.Recipe    `json:"features"`
	Pilot     *fit.Pilot         `json:"pilot"`
	Bounds    []int              `json:"-" npz:"bounds"` // shard i has the samples from Bounds[i] to Bounds[i+1]
}

// Solved is a plan with its solution.
type Solved struct {
	ID       string           `json:"id"`
	Plan     *Plan            `json:"plan"`
	Solution *kpcovr.Solution `json:"solution"`
}

// Piece says which shard of which plan or solution a file belongs to.
type Piece struct {
	Of    string `json:"of"`
	Shard int    `json:"shard"`
}

// Sums are those over one shard's training samples.
type Sums struct {
	Piece
	Sums *kpcovr.Sums `json:"sums"`
}

// Part holds the places of one shard's samples.
type Part struct {
	Piece
	Placement *fit.Placement `json:"placement"`
}

// Write gives the plan its ID, and writes it.
func (p *Plan) Write(w io.Writer) error { return writeWithID(w, planKind, p, &p.ID) }

// Write gives the solution its ID, and writes it.
func (s *Solved) Write(w io.Writer) error { return writeWithID(w, solvedKind, s, &s.ID) }

// Write writes the sums.
func (s *Sums) Write(w io.Writer) error { return write(w, sumsKind, s) }

// Write writes the part.
func (p *Part) Write(w io.Writer) error { return write(w, partKind, p) }

// writeWithID takes the ID from the content, so that a step that is run twice
// leaves the files of later steps valid.
func writeWithID(w io.Writer, kind string, value any, id *string) error {
	*id = ""
	digest := sha256.New()
	if err := write(digest, kind, value); err != nil {
		return err
	}
	*id = hex.EncodeToString(digest.Sum(nil)[:16])
	return write(w, kind, value)
}

// readWithID checks the ID, which shows any change since the file was written.
func readWithID(path, kind string, value any, id *string) error {
	if err := read(path, kind, value); err != nil {
		return err
	}
	stored := *id
	if err := writeWithID(io.Discard, kind, value, id); err != nil || *id != stored {
		return damaged(path, errors.New("its content does not match its digest"))
	}
	return nil
}

// ReadPlan opens the file of `shard prepare`.
func ReadPlan(path string) (*Plan, error) {
	p := &Plan{}
	return p, readWithID(path, planKind, p, &p.ID)
}

// ReadSolved opens the file of `shard merge`.
func ReadSolved(path string) (*Solved, error) {
	s := &Solved{}
	return s, readWithID(path, solvedKind, s, &s.ID)
}

// Shard returns the range of a shard's samples.
func (p *Plan) Shard(i int) (lo, hi int, err error) {
	if last := len(p.Bounds) - 2; i < 0 || i > last {
		return 0, 0, fault.Input("there is no shard %d; the plan has the shards 0 to %d", i, last)
	}
	return p.Bounds[i], p.Bounds[i+1], nil
}

// EachSums visits the sums of all shards, in the order of the shards.
func (p *Plan) EachSums(paths []string, visit func(*kpcovr.Sums)) error {
	return eachPiece(paths, sumsKind, p.ID, "plan", len(p.Bounds)-1, func(path string, _ int) error {
		file := &Sums{}
		if err := read(path, sumsKind, file); err != nil {
			return err
		}
		if !p.fits(file.Sums) {
			return damaged(path, errors.New("its sums have the wrong shape"))
		}
		visit(file.Sums)
		return nil
	})
}

func (p *Plan) fits(s *kpcovr.Sums) bool {
	width := inputWidth(p.Pilot.Space.Embedding)
	if landmarks := p.Pilot.Space.Embedding.Landmarks; landmarks != nil {
		width = landmarks.Len()
	}
	return s != nil && (s.Count == 0 ||
		len(s.Rows) == width && hasShape(s.Scatter, width, width) && hasShape(s.Cross, width, len(p.Pilot.Targets.Mean)))
}

// EachPart visits the places of all shards, in the order of the shards.
func (s *Solved) EachPart(paths []string, visit func(*fit.Placement)) error {
	return eachPiece(paths, partKind, s.ID, "solution", len(s.Plan.Bounds)-1, func(path string, shard int) error {
		file := &Part{}
		if err := read(path, partKind, file); err != nil {
			return err
		}
		lo, hi, part := s.Plan.Bounds[shard], s.Plan.Bounds[shard+1], file.Placement
		_, outputs := dims(s.Solution.Model.Weights)
		_, basis := dims(s.Solution.ToBasis)
		if part == nil || part.First != lo || !hasShape(part.Outputs, hi-lo, outputs) || !hasShape(part.Z, len(part.Shown), basis) {
			return damaged(path, errors.New("its map has the wrong shape"))
		}
		visit(part)
		return nil
	})
}

// eachPiece first checks that paths hold each shard of one whole exactly once.
func eachPiece(paths []string, kind, id, whole string, shards int, visit func(path string, shard int) error) error {
	byShard := make([]string, shards)
	for _, path := range paths {
		var piece Piece
		if err := read(path, kind, &piece); err != nil {
			return err
		}
		if piece.Of != id || piece.Shard < 0 || piece.Shard >= shards {
			return fault.Input("%s: mismatched: it belongs to another %s; make it again from this one", path, whole)
		}
		if other := byShard[piece.Shard]; other != "" {
			return fault.Input("%s: shard %d is repeated, as %s holds it too; give each shard once", path, piece.Shard, other)
		}
		byShard[piece.Shard] = path
	}
	var missing []string
	for shard, path := range byShard {
		if path == "" {
			missing = append(missing, fmt.Sprint(shard))
		}
	}
	if missing != nil {
		return fault.Input("of the %d shards, these are missing: %s; run them, and give their files too", shards, strings.Join(missing, ", "))
	}
	for shard, path := range byShard {
		if err := visit(path, shard); err != nil {
			return err
		}
	}
	return nil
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
