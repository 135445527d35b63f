package structio

import (
	"path/filepath"
	"strings"

	"soapmap/internal/base/outdir"
	"soapmap/internal/base/textio"
)

// outputMarker is the file in which a folder lists our results.
const outputMarker = ".soapmap"

// output is what earlier commands wrote into a folder.
type output struct {
	isOurs bool
	// kinds has the files, and the folders above them; nil if the list is damaged.
	kinds map[string]string
}

// outputs remembers the output of each folder that was asked about.
type outputs map[string]output

func (o outputs) of(dir string) output {
	known, ok := o[dir]
	if !ok {
		known = readOutput(dir)
		o[dir] = known
	}
	return known
}

func readOutput(dir string) output {
	results, err := outdir.Results(dir)
	if err != nil || results == nil {
		return output{isOurs: err != nil && textio.Existing(filepath.Join(dir, outputMarker)) != ""}
	}
	kinds := map[string]string{}
	for name, kind := range results {
		top, _, _ := strings.Cut(name, "/")
		kinds[top] = kind
	}
	return output{true, kinds}
}

// isAllOurs reports whether a folder that the user did not name is left out
// whole, rather than file by file.
func (o output) isAllOurs(asVersion1 bool) bool { return o.isOurs && (asVersion1 || o.kinds == nil) }

// hold reports whether a path at or below base is a result, or lies in one.
func (o outputs) hold(base, path string, asVersion1 bool) bool {
	for ; path != base && path != filepath.Dir(path); path = filepath.Dir(path) {
		dir := filepath.Dir(path)
		if o.of(dir).kinds[filepath.Base(path)] != "" || dir != base && o.of(dir).isAllOurs(asVersion1) {
			return true
		}
	}
	return false
}

// isSelection reports whether a result was written under a name that the user
// chose, as the picks of select are.
func (o outputs) isSelection(path string) bool {
	return strings.HasPrefix(o.of(filepath.Dir(path)).kinds[filepath.Base(path)], "file ")
}
