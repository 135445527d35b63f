package outdir

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/fault"
)

// The kinds of results that share the names of their files. Manifests hold these words.
const (
	Fit        = "run"
	Projection = "project"
)

// CheckFor is Check for results of one kind, which may not replace those of another.
func CheckFor(dir, kind string, names ...string) error {
	if err := Check(dir); err != nil {
		return err
	}
	m, err := readManifest(dir)
	if err != nil {
		return err
	}
	return m.refuse(dir, kind, names...)
}

// refuse is an error if writing the names would harm anything but earlier
// results of the same kind.
func (m manifest) refuse(dir, kind string, names ...string) error {
	for _, r := range m.Files {
		if r.Kind != kind && slices.Contains(names, r.Name) && exists(filepath.Join(dir, r.Name)) {
			return fault.Input("%s holds %s, whose %s would be overwritten; choose another folder with --out", shown(dir), describe(r.Kind), r.Name)
		}
	}
	return m.refuseForeign(dir, names...)
}

func describe(kind string) string {
	switch {
	case kind == Fit:
		return "a fit"
	case kind == Projection:
		return "a projection"
	case strings.Contains(kind, " "):
		return "the results of another command"
	}
	return fmt.Sprintf("the results of `pipeline %s`", kind)
}

// shown names a folder in a message.
func shown(dir string) string {
	if absolute, err := filepath.Abs(dir); err == nil && dir == "." {
		return absolute
	}
	return dir
}
