package outdir

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

var committing sync.RWMutex

// Freeze waits for any commit that is under way, and blocks all later ones.
// Call it before exiting on a signal, so that old and new results never mix.
func Freeze() { committing.Lock() }

// Commit puts every file in its place. If it fails, earlier results stay. Of
// two runs that commit to one folder, the later wins as a whole.
func (s *Stage) Commit() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	defer s.end()
	if s.ended || s.failed != nil {
		return cmp.Or(s.failed, errors.New("outdir: the stage has ended"))
	}
	committing.RLock()
	defer committing.RUnlock()
	if err := os.MkdirAll(s.dir, 0o777); err != nil { // a run that failed meanwhile may have removed it
		return unusable(s.dir, err)
	}
	defer lockFolder(s.dir)()

	old, err := readManifest(s.dir)
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(s.files))
	if err := old.refuse(s.dir, s.kind, names...); err != nil {
		return err
	}
	if err := s.replace(old, names); err != nil {
		return writeError(s.dir, err)
	}
	return nil
}

// replace does all that needs time or space first, and the renames last. The
// manifest is true at every moment, so the next run can follow a killed one.
func (s *Stage) replace(old manifest, names []string) error {
	var added []record
	var edited []string
	for _, name := range names {
		added = append(added, record{name, s.kind, s.files[name].fingerprint})
		if exists(s.path(name)) && !old.isUnedited(s.dir, name) {
			edited = append(edited, name)
		}
		if err := s.files[name].seal(); err != nil {
			return err
		}
	}
	kept, stale := s.sortOut(old)
	during, err := manifest{slices.Concat(old.Files, added)}.draft(s.dir)
	if err != nil {
		return err
	}
	defer during.discard()
	after, err := manifest{slices.Concat(kept, added)}.draft(s.dir)
	if err != nil {
		return err
	}
	defer after.discard()

	if err := during.rename(s.path(manifestName)); err != nil {
		return err
	}
	for _, name := range edited {
		if err := s.moveAside(name); err != nil {
			return err
		}
	}
	if err := s.renameAll(names); err != nil {
		return err
	}
	for _, name := range stale {
		if err := os.Remove(s.path(name)); err != nil && exists(s.path(name)) {
			return err
		}
		removeEmpty(filepath.Dir(s.path(name)), s.dir)
	}
	return after.rename(s.path(manifestName))
}

func (s *Stage) path(name string) string { return filepath.Join(s.dir, name) }

// sortOut divides the old files that are not replaced into those of other kinds
// of run, and those to remove. One that was edited is neither: it is the user's.
func (s *Stage) sortOut(old manifest) (kept []record, stale []string) {
	for _, r := range old.Files {
		switch _, replaced := s.files[r.Name]; {
		case replaced || !exists(s.path(r.Name)):
		case r.Kind != s.kind:
			kept = append(kept, r)
		case old.isUnedited(s.dir, r.Name):
			stale = append(stale, r.Name)
		}
	}
	return kept, stale
}

// renameAll starts with the new names: only they can need space, and they can
// be taken back.
func (s *Stage) renameAll(names []string) error {
	var created, replacing []string
	for _, name := range names {
		final := s.path(name)
		if exists(final) {
			replacing = append(replacing, name)
			continue
		}
		created = append(created, final)
		err := os.MkdirAll(filepath.Dir(final), 0o777)
		if err == nil {
			err = s.files[name].rename(final)
		}
		if err != nil {
			for _, path := range created {
				_ = os.Remove(path)
				removeEmpty(filepath.Dir(path), s.dir)
			}
			return err
		}
	}
	for _, name := range replacing {
		if err := s.files[name].rename(s.path(name)); err != nil {
			return err
		}
	}
	return nil
}

// moveAside keeps the user's edits of a result, as config.edited-1.yaml.
func (s *Stage) moveAside(name string) error {
	folder, base := filepath.Split(s.path(name))
	stem, _, _ := strings.Cut(base, ".")
	for n := 1; ; n++ {
		aside := fmt.Sprintf("%s%s.edited-%d%s", folder, stem, n, base[len(stem):])
		if exists(aside) {
			continue
		}
		err := os.Rename(s.path(name), aside)
		if err == nil && s.Warn != nil {
			s.Warn("%s was changed since soapmap wrote it, so it is kept as %s", s.path(name), filepath.Base(aside))
		}
		return err
	}
}
