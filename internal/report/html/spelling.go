package html

import (
	"bytes"
	"path/filepath"
	"slices"

	"soapmap/internal/atoms"
	"soapmap/internal/report"
	"soapmap/internal/report/view"
	"soapmap/internal/structio/xyz"
)

// spelling says how the page's downloads write a column.
type spelling struct {
	CSVHeading string `json:"csvHeading"`
	// XYZKey ends in "=". It is empty if the column has no place in a comment line.
	XYZKey string `json:"xyzKey"`
	// CSV and XYZ have, by code, the labels that need quotes or a guard.
	CSV map[int]string `json:"csv"`
	XYZ map[int]string `json:"xyz"`
	// Whole numbers get no point, which would make them real.
	Whole bool `json:"whole"`
	// Times turns a value per atom into the total that the input has.
	Times *array `json:"times,omitempty"`
}

// ownPrefix marks a value of ours whose name the input has already used.
const ownPrefix = "soapmap_"

func csvText(text string) string { return string(report.AppendCSVText(nil, text)) }

func (b *builder) spelling(c report.Column) spelling {
	s := spelling{CSVHeading: csvText(c.Heading), CSV: respelled(c.Categories, csvText), Whole: c.Role == report.Group || c.Role == report.Link}
	if b.frame.IsAtomMap() || c.Role == report.Value || !c.Role.InMap() && c.Role != report.Split {
		return s
	}
	key := c.Heading
	for slices.ContainsFunc(b.input.Properties, func(p view.Property) bool { return p.InputName == key && !p.PerAtom }) {
		key = ownPrefix + key
	}
	s.XYZKey = string(bytes.TrimSuffix(xyzPair(key, int64(0)), []byte("0")))
	s.XYZ = respelled(c.Categories, func(label string) string { return string(bytes.TrimPrefix(xyzPair("k", label), []byte("k="))) })
	value := b.columns.Find(report.Value, c.Name)
	if value != nil && value.Divisor != nil && slices.Contains([]report.Role{report.Prediction, report.Low, report.High}, c.Role) {
		s.Times = new(b.exact(mapped(b.points.Rows, value.Divisor)))
	}
	return s
}

func xyzPair(name string, value any) []byte {
	return xyz.AppendProperty(nil, &atoms.Structure{}, atoms.Property{Name: name, Value: value})
}

func respelled(labels []string, spell func(string) string) map[int]string {
	changed := map[int]string{}
	for code, label := range labels {
		if spelled := spell(label); spelled != label {
			changed[code] = spelled
		}
	}
	return changed
}

const (
	// maxComments bounds the bytes of all comment lines, unless that leaves each fewer than leastComment.
	maxComments  = 16 << 20
	leastComment = 256
)

// comment returns the properties of a structure as annotated.xyz has them, and
// where it came from. Those that there is no room for are left out.
func (b *builder) comment(origin int) string {
	s, from := b.input.Structures[origin], b.frame.Origins[origin]
	if s == nil {
		return ""
	}
	room := max(leastComment, maxComments/len(b.input.Structures))
	source := []atoms.Property{{Name: "source_file", Value: from.File}, {Name: "source_frame", Value: int64(from.Frame)}}
	var line []byte
	for _, p := range s.Properties {
		if longer := xyz.AppendProperty(append(line, ' '), s, p); len(longer) <= room && p.Name != source[0].Name && p.Name != source[1].Name {
			line = longer
		}
	}
	for _, p := range source {
		line = xyz.AppendProperty(append(line, ' '), s, p)
	}
	return string(line)
}

// shortPath returns a file's name with the folder or the run that it lies in.
func shortPath(path, run string) string {
	folder := filepath.Base(filepath.Dir(path))
	switch {
	case run != "" && filepath.Base(run) == folder:
		folder = run
	case folder == "." || folder == string(filepath.Separator):
		return filepath.Base(path)
	}
	return folder + "/" + filepath.Base(path)
}
