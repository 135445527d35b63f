package workflow

import (
	"io"
	"path/filepath"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/base/outdir"
	"soapmap/internal/fit/curate"
	"soapmap/internal/kernels"
	"soapmap/internal/report/publish"
	"soapmap/internal/report/style"
	"soapmap/internal/structio"
)

// ByNovelty is the method of selection that needs a model.
const ByNovelty = "novelty"

const selectedFile = "selected.xyz"

// Selection asks for some of the input's structures.
type Selection struct {
	Files, Sets []string
	Known       []string // files of structures that the user has already
	Unique      bool     // only one of each set of duplicates
	Count       int      // 0 for all that are neither known nor duplicates
	Method      string   // fps, cur or ByNovelty
	Model       string   // gives fps and cur their features; may be "" for those
	Out         string   // a folder, a file that ends in xyz, or "" for standard output
}

// Select writes the most diverse or the most novel structures, best first.
func (e *Env) Select(request Selection) error {
	pool, err := e.openPool(request)
	if err != nil {
		return err
	}
	defer pool.Extractor.Close()
	var picks []curate.Pick
	byNovelty := request.Count > 0 && pool.Model != nil && pool.Shape == pool.Model.Shape
	switch {
	case request.Count == 0:
		picks, err = pool.All()
	case byNovelty:
		picks, err = pool.Novel(request.Count)
	case request.Method == ByNovelty:
		e.warn("the model knows no single atoms, so they are picked by fps, with its SOAP settings; give its structures with --known to pick away from their atoms")
		picks, err = pool.Diverse(kernels.FPS, request.Count)
	default:
		picks, err = pool.Diverse(kernels.Selection(request.Method), request.Count)
	}
	if err != nil {
		return err
	}
	e.accountFor(pool, len(picks), request.Count)

	write := func(w io.Writer) error { return writePicks(w, pool, picks, byNovelty) }
	switch extension := filepath.Ext(request.Out); {
	case request.Out == "":
		return write(e.Stdout)
	case extension == ".xyz" || extension == ".extxyz":
		return e.writeOwnFile(request.Out, write)
	}
	return e.writeOwnFile(filepath.Join(request.Out, selectedFile), write)
}

// accountFor says what became of the structures that were not there to pick.
func (e *Env) accountFor(pool *curate.Pool, picked, count int) {
	if pool.KnownCount+pool.Duplicates > 0 {
		e.Progress.Note("of %s, passed over %d as known and %d as duplicates",
			style.Counted(len(pool.Catalogue.Entries), "structure"), pool.KnownCount, pool.Duplicates)
	}
	switch {
	case picked == 0:
		e.warn("selected nothing, as every structure of the input is known")
	case picked < count && pool.KnownCount > 0:
		e.warn("selected %d of the %d structures that were asked for, as the input has no others that differ from these and the known ones", picked, count)
	case picked < count:
		e.warn("selected %d of the %d structures that were asked for, as the input has no others that differ", picked, count)
	}
}

// writePicks holds only the structures that are read before their turn.
func writePicks(w io.Writer, pool *curate.Pool, picks []curate.Pick, withNovelty bool) error {
	const bytesAtOnce = 1 << 20
	positions, last := map[int]int{}, -1
	for position, pick := range picks {
		positions[pick.Structure], last = position, max(last, pick.Structure)
	}
	var text []byte
	waiting, next := map[int]*atoms.Structure{}, 0
	return pool.Catalogue.Each(0, last+1, func(index int, s *atoms.Structure) (err error) {
		if position, isPicked := positions[index]; isPicked {
			waiting[position] = s
		}
		for ; waiting[next] != nil; next++ {
			text = structio.AppendXYZ(text, marked(waiting[next], picks[next], withNovelty))
			delete(waiting, next)
		}
		if len(text) >= bytesAtOnce || next == len(picks) {
			_, err = w.Write(text)
			text = text[:0]
		}
		return err
	})
}

// marked returns a copy of s that says where it was first read. A frame's number
// means nothing without its file, so the two are kept or replaced together.
func marked(s *atoms.Structure, pick curate.Pick, withNovelty bool) *atoms.Structure {
	changed := *s
	if changed.Properties = slices.Clone(s.Properties); withNovelty {
		changed.SetProperty("novelty", pick.Novelty)
	}
	if s.Property("source_file") == nil {
		changed.SetProperty("source_file", s.File)
		changed.SetProperty("source_frame", int64(s.Frame))
	}
	if withNovelty {
		changed.SetProperty("novelty_left", pick.Left)
	}
	return &changed
}

// writeOwnFile writes a file unless that would replace someone else's.
func (e *Env) writeOwnFile(path string, write func(io.Writer) error) error {
	dir, name := filepath.Dir(path), filepath.Base(path)
	if err := outdir.CheckFor(dir, "file "+name, name); err != nil {
		return err
	}
	out, err := publish.Begin(dir, "file "+name, e.Progress)
	if err != nil {
		return err
	}
	defer out.Abort()
	if err := out.Files(publish.File{Name: name, Write: write}); err != nil {
		return err
	}
	return e.summarise("Wrote " + path + "\n")
}
