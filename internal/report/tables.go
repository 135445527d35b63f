package report

import (
	"bytes"
	"encoding/json"
	"io"
	"strconv"
)

const sampleHeader = "file,frame,atom,split"

// WriteMap writes map.csv: a row per sample.
func (f *Frame) WriteMap(w io.Writer) error {
	return f.writeTable(w, f.Headed().Where(Role.InMap))
}

// WriteMapRows is WriteMap without the header, for the later batches of a stream.
func (f *Frame) WriteMapRows(w io.Writer) error {
	return f.writeRows(w, f.Headed().Where(Role.InMap), true)
}

// WriteSamples writes samples.csv, which says what each row of features belongs to.
func (f *Frame) WriteSamples(w io.Writer) error { return f.writeTable(w, nil) }

// WriteMotifs writes motifs.csv. Its headings are the names that findings use,
// whatever the columns of map.csv are called.
func (f *Frame) WriteMotifs(w io.Writer) error {
	motifs := Frame{Columns: f.Columns.Of(Motif)}
	return f.writeTable(w, motifs.Headed())
}

// WriteStructures writes structures.csv: the structure model of a
// local-from-global run, so f.Structures must not be nil.
func (f *Frame) WriteStructures(w io.Writer) error {
	structures := f.StructureFrame()
	columns := structures.headed("file", "frame", "split").Where(Role.InMap)
	if err := writeHeader(w, "file,frame,split", columns); err != nil {
		return err
	}
	return structures.writeRows(w, columns, false)
}

func (f *Frame) writeTable(w io.Writer, columns Columns) error {
	if err := writeHeader(w, sampleHeader, columns); err != nil {
		return err
	}
	return f.writeRows(w, columns, true)
}

func (f *Frame) writeRows(w io.Writer, columns Columns, withAtom bool) error {
	cells := newCells(columns)
	return writeRows(w, len(f.Samples), func(row []byte, i int) []byte {
		s := f.Samples[i]
		origin := f.Origins[s.Structure]
		row = append(AppendCSVText(row, origin.File), ',')
		row = append(strconv.AppendInt(row, int64(origin.Frame), 10), ',')
		if s.Atom >= 0 {
			row = strconv.AppendInt(row, int64(s.Atom), 10)
		}
		if withAtom {
			row = append(row, ',')
		}
		return cells.append(append(row, SplitName(s.Split)...), i)
	})
}

// WriteMetrics writes metrics.json.
func (f *Frame) WriteMetrics(w io.Writer) error { return writeJSON(w, f.Metrics.withoutNullLists()) }

// WriteFindings writes findings.json: the keys of f.Findings, and then the sections.
func (f *Frame) WriteFindings(w io.Writer) error {
	var object, sections, indented bytes.Buffer
	if err := encodeJSON(&sections, append([]Section{}, f.Sections...), ""); err != nil {
		return err
	}
	if err := encodeJSON(&object, f.Findings, ""); err != nil {
		return err
	}
	joined := []byte("{")
	if keys, ok := bytes.CutSuffix(object.Bytes(), []byte("}\n")); ok && len(keys) > 1 {
		joined = append(append(joined, keys[1:]...), ',')
	}
	joined = append(append(append(joined, `"sections":`...), sections.Bytes()...), "}\n"...)
	if err := json.Indent(&indented, joined, "", "  "); err != nil {
		return err
	}
	_, err := w.Write(withFlatNumberLists(indented.Bytes()))
	return err
}

// withFlatNumberLists puts each list of numbers in indented JSON on one line, as
// there are lists of thousands of rows. No line of such JSON starts within a string.
func withFlatNumberLists(indented []byte) []byte {
	flat, inList := make([]byte, 0, len(indented)), false
	for line := range bytes.Lines(indented) {
		item := bytes.TrimLeft(line, " ")
		isNumber := item[0] == '-' || item[0] >= '0' && item[0] <= '9' || bytes.HasPrefix(item, []byte("null"))
		switch {
		case isNumber && inList:
			flat[len(flat)-1], line = ' ', item
		case isNumber || inList:
			flat, line = flat[:len(flat)-1], item
		}
		flat, inList = append(flat, line...), isNumber
	}
	return flat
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

func writeJSON(w io.Writer, value any) error { return encodeJSON(w, value, "  ") }

func encodeJSON(w io.Writer, value any, indent string) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	return encoder.Encode(value)
}
