package publish

import (
	"io"
	"slices"

	"soapmap/internal/base/outdir"
	"soapmap/internal/report"
	"soapmap/internal/report/chemiscope"
	"soapmap/internal/report/html"
)

// The names of the files that other packages need to know.
const (
	ConfigFile  = "config.yaml"
	MapFile     = "map.csv"
	MetricsFile = "metrics.json"
	ModelFile   = "model.npz"
	ReportFile  = "report.html"
)

// output is a file that a Frame can give.
type output struct {
	entry string // of output.write; "" for a file that is always written
	file  string
	write func(f *report.Frame, w io.Writer) error
	// ofProjection says that a projection has it too. That streams its own map.csv.
	ofProjection bool
	// ofStructures says that only a local-from-global run has it.
	ofStructures bool
}

// outputs lists them, the slowest first. Figures, which are many files, and
// metrics.json, which holds the time of the others, are written apart.
var outputs = []output{
	{entry: "report", file: ReportFile, ofProjection: true, write: func(f *report.Frame, w io.Writer) error { return html.Write(w, f) }},
	{entry: "chemiscope", file: "chemiscope.json.gz", ofProjection: true, write: func(f *report.Frame, w io.Writer) error { return chemiscope.Write(w, f) }},
	{entry: "xyz", file: "annotated.xyz", ofProjection: true, write: (*report.Frame).WriteXYZ},
	{entry: "map", file: MapFile, write: (*report.Frame).WriteMap},
	{entry: "map", file: "structures.csv", ofStructures: true, write: (*report.Frame).WriteStructures},
	{entry: "findings", file: "findings.json", write: (*report.Frame).WriteFindings},
	{entry: "findings", file: "motifs.csv", write: (*report.Frame).WriteMotifs},
	{file: ConfigFile, write: func(f *report.Frame, w io.Writer) error {
		_, err := io.WriteString(w, f.Config)
		return err
	}},
}

func chosen(kind string, wanted []string, hasStructures bool) []output {
	return slices.DeleteFunc(slices.Clone(outputs), func(o output) bool {
		return o.entry != "" && !slices.Contains(wanted, o.entry) || kind == outdir.Projection && !o.ofProjection || o.ofStructures && !hasStructures
	})
}

// Check refuses, before any work is done, a folder in which the wanted entries of
// output.write would replace what they must not. kind is outdir.Fit or outdir.Projection.
func Check(dir, kind string, wanted []string, atomMap bool) error {
	var names []string
	for _, o := range chosen(kind, wanted, atomMap) {
		names = append(names, o.file)
	}
	if kind == outdir.Projection {
		return outdir.CheckFor(dir, kind, append(names, MapFile)...)
	}
	if slices.Contains(wanted, "metrics") {
		names = append(names, MetricsFile)
	}
	if slices.Contains(wanted, "model") {
		names = append(names, ModelFile)
	}
	return outdir.CheckFor(dir, kind, names...)
}

// NeedsSweep reports whether any wanted output shows the maps of other α.
func NeedsSweep(wanted []string) bool {
	return slices.Contains(wanted, "report") || wantsFigures(wanted)
}

func wantsFigures(wanted []string) bool {
	return slices.Contains(wanted, "figures") || slices.Contains(wanted, "animation")
}
