package report

import (
	"encoding/json"
	"io"
	"strconv"

	"soapmap/internal/dataset/sample"
)

const sampleHeader = "file,frame,atom,split"

// WriteMap writes map.csv: a row per sample.
func WriteMap(w io.Writer, r *Result) error {
	layout := r.Layout()
	columns := layout.inOrder()
	if err := writeHeader(w, sampleHeader, columns); err != nil {
		return err
	}
	return writeSampleRows(w, r, columns)
}

// WriteMapRows is WriteMap without the header, for the later batches of a stream.
func WriteMapRows(w io.Writer, r *Result) error {
	layout := r.Layout()
	return writeSampleRows(w, r, layout.inOrder())
}

// WriteSamples writes samples.csv, which says what each row of features belongs to.
func WriteSamples(w io.Writer, r *Result) error {
	if err := writeHeader(w, sampleHeader, nil); err != nil {
		return err
	}
	return writeSampleRows(w, r, nil)
}

func writeSampleRows(w io.Writer, r *Result, columns []Column) error {
	return writeRows(w, len(r.Samples), func(row []byte, i int) []byte {
		s := r.Samples[i]
		row = appendOrigin(row, r.Origins[s.Structure])
		if s.Atom >= 0 {
			row = strconv.AppendInt(row, int64(s.Atom), 10)
		}
		row = append(append(row, ','), SplitName(s.Split)...)
		return appendCells(row, columns, i)
	})
}

// appendOrigin appends the cells file and frame, each followed by a comma.
func appendOrigin(row []byte, o sample.Origin) []byte {
	row = append(AppendCSVText(row, o.File), ',')
	return append(strconv.AppendInt(row, int64(o.Frame), 10), ',')
}

// WriteStructures writes structures.csv: the structure model of a
// local-from-global run, so r.Structures must not be nil.
func WriteStructures(w io.Writer, r *Result) error {
	layout := r.Structures.layout()
	columns := layout.inOrder()
	if err := writeHeader(w, "file,frame,split", columns); err != nil {
		return err
	}
	return writeRows(w, len(r.Origins), func(row []byte, i int) []byte {
		row = append(appendOrigin(row, r.Origins[i]), SplitName(r.Structures.Splits[i])...)
		return appendCells(row, columns, i)
	})
}

func (f *StructureFit) layout() Layout {
	l := Layout{Taken: Names{"file": true, "frame": true, "split": true}}
	l.addTargets(f.Targets)
	return l
}

// WriteMetrics writes metrics.json.
func WriteMetrics(w io.Writer, r *Result) error {
	return writeJSON(w, r.Metrics.withoutNullLists())
}

// withoutNullLists lets readers loop over the lists of a run that has none.
func (m Metrics) withoutNullLists() Metrics {
	if m.Targets == nil {
		m.Targets = map[string]TargetErrors{}
	}
	if m.AlphaSweep == nil {
		m.AlphaSweep = []AlphaLoss{}
	}
	if m.Timings == nil {
		m.Timings = map[string]float64{}
	}
	return m
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
