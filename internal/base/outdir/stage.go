// Package outdir writes results so that they appear whole or not at all, and
// never at the cost of a file that someone else wrote.
//
// Files are written as drafts and renamed together at the end. A manifest,
// .soapmap, records which files of the folder are ours.
package outdir

import (
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"sync"
)

// Stage collects the results of one run until Commit.
type Stage struct {
	// Warn, if set, is told when a result that was edited is moved aside.
	Warn func(format string, args ...any)

	dir, kind string
	existing  string // the deepest part of dir that Begin did not create

	mutex  sync.Mutex
	files  map[string]staged
	failed error
	ended  bool
}

type staged struct {
	*draft
	fingerprint
}

// Begin starts a set of results. Committing it removes those earlier results of
// the same kind (such as "run" or "featurize") that it does not replace. Those
// of another kind are never touched.
func Begin(dir, kind string) (*Stage, error) {
	if err := Check(dir); err != nil {
		return nil, err
	}
	s := &Stage{dir: filepath.Clean(dir), kind: kind, existing: nearestExisting(dir), files: make(map[string]staged)}
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return nil, unusable(dir, err)
	}
	defer lockFolder(s.dir)()
	sweep(s.dir) // now, since the space may be needed
	return s, nil
}

// Write adds a file, through a buffer. Its name may have folders, separated by
// slashes. It is safe for concurrent use. After a failure Commit fails too.
func (s *Stage) Write(name string, write func(io.Writer) error) error {
	name = path.Clean(filepath.ToSlash(name))
	file, err := s.prepare(name, write)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if _, twice := s.files[name]; err == nil && (twice || s.ended) {
		file.discard()
		err = fmt.Errorf("outdir: %s is written twice, or too late", name)
	}
	if err != nil {
		s.failed = err
		return err
	}
	s.files[name] = file
	return nil
}

func (s *Stage) prepare(name string, write func(io.Writer) error) (file staged, err error) {
	if !isResultName(name) {
		return file, fmt.Errorf("outdir: %q is no name for a result", name)
	}
	m, err := readManifest(s.dir)
	if err == nil {
		err = m.refuse(s.dir, s.kind, name)
	}
	if err != nil {
		return file, err
	}
	// A sub-folder may be a link to another disk, which no rename reaches.
	final := filepath.Join(s.dir, name)
	file.draft, err = writeDraft(nearestExisting(filepath.Dir(final)), &file.fingerprint, write)
	if err == nil && exists(final) {
		// Should the power fail, the old file must not go before the new is safe.
		if err = file.file.Sync(); err != nil {
			file.discard()
		}
	}
	if err != nil {
		return file, writeError(final, err)
	}
	return file, nil
}

// Abort drops what was written, and the folders that Begin created. It does
// nothing after Commit, so it can be deferred.
func (s *Stage) Abort() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.end()
}

func (s *Stage) end() {
	if s.ended {
		return
	}
	s.ended = true
	for _, file := range s.files {
		file.discard()
	}
	removeEmpty(s.dir, s.existing)
}

// removeEmpty removes dir and its parents below top, as far as they are empty.
func removeEmpty(dir, top string) {
	for ; dir != top; dir = filepath.Dir(dir) {
		if info, err := os.Lstat(dir); err != nil || !info.IsDir() || os.Remove(dir) != nil {
			return
		}
	}
}
