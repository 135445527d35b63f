package outdir

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"soapmap/internal/base/fault"
)

// WriteFile writes one file, whole or not at all, and creates its folder. It
// replaces what is there, so it is for paths that the user named, or our own.
func WriteFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fault.Input("%s is a folder, where a file's name is needed", path)
	} else if err == nil && !info.Mode().IsRegular() {
		return writeToDevice(path, write)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return unusable(dir, err)
	}
	d, err := writeDraft(dir, io.Discard, write)
	if errors.Is(err, os.ErrPermission) {
		return unusable(dir, err)
	} else if err != nil {
		return writeError(path, err)
	}
	defer d.discard()
	defer lockFolder(dir)()
	sweep(dir)
	if err = d.seal(); err == nil {
		err = d.rename(path)
	}
	if err != nil {
		return writeError(path, err)
	}
	return nil
}

// writeToDevice serves a pipe or /dev/null, which must not be replaced.
func writeToDevice(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return unusable(path, err)
	}
	if err := errors.Join(write(file), file.Close()); err != nil {
		return writeError(path, err)
	}
	return nil
}
