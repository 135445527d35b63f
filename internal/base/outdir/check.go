package outdir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"soapmap/internal/base/fault"
)

// Check finds out, before any work is done, whether dir can take results of
// these names. It leaves no trace.
func Check(dir string, names ...string) error {
	existing := nearestExisting(dir)
	if info, err := os.Stat(existing); err != nil {
		return unusable(dir, err)
	} else if !info.IsDir() {
		return fault.Input("%s is a file, where the results need a folder; choose another with --out", existing)
	}
	probe, err := newDraft(existing)
	if err != nil {
		return unusable(dir, err)
	}
	probe.discard()
	m, err := readManifest(dir)
	if err != nil {
		return err
	}
	return m.refuseForeign(dir, names...)
}

func nearestExisting(dir string) string {
	for dir = filepath.Clean(dir); !exists(dir) && dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
	}
	return dir
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// refuseForeign is an error if writing the names would harm what is not ours.
func (m manifest) refuseForeign(dir string, names ...string) error {
	var foreign []string
	for _, name := range names {
		if info, err := os.Lstat(filepath.Join(dir, name)); err == nil && (!m.lists(name) || !info.Mode().IsRegular()) {
			foreign = append(foreign, name)
		}
		for folder := path.Dir(name); folder != path.Dir(folder); folder = path.Dir(folder) {
			if full := filepath.Join(dir, folder); exists(full) && !isFolder(full) {
				foreign = append(foreign, folder)
			}
		}
	}
	if len(foreign) == 0 {
		return nil
	}
	slices.Sort(foreign)
	return fault.Input("%s holds %s, which soapmap did not write and will not overwrite; choose another folder with --out, or move what is in the way",
		shown(dir), strings.Join(slices.Compact(foreign), ", "))
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func unusable(dir string, err error) error {
	if isFull(err) {
		return writeError(dir, err)
	}
	return fault.Input("cannot write to %s: %w; choose another place with --out", dir, cause(err))
}

func isFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}

// writeError names the file that the user knows, not its draft.
func writeError(path string, err error) error {
	if isFull(err) {
		return fmt.Errorf("cannot write %s: %w; earlier results are untouched, so make room and run again", path, cause(err))
	}
	if fault.IsInput(err) {
		return err
	}
	return fmt.Errorf("writing %s: %w", path, err)
}

func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
