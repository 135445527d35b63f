// Package html writes report.html: one file that needs no network and no server.
//
// The text is written here, by the templates in page/. The script draws what it
// is sent: bonds, colours, ticks, digits and wording are all decided in Go.
package html

import (
	"bufio"
	"embed"
	"encoding/base64"
	"html/template"
	"io"

	"soapmap/internal/report"
	"soapmap/internal/report/view"
)

//go:generate go run -C gen .

var (
	//go:embed page/*.html
	templates embed.FS
	//go:embed bundle/main.js
	script string
	//go:embed bundle/style.css
	sheet string
)

// The limits that keep the page small enough to mail.
const (
	maxPoints      = 50_000
	minPoints      = 2_000
	maxSweepValues = 6_000_000
	maxInputValues = 1_000_000
	maxAtoms       = 500_000
)

// Write writes report.html.
func Write(w io.Writer, f *report.Frame) error {
	page, err := template.ParseFS(templates, "page/*.html")
	if err != nil {
		return err
	}
	points := view.Select(f, pointLimit(f))
	input, err := points.ReadInput(maxAtoms)
	if err != nil {
		return err
	}
	b := newBuilder(points, input)
	text, err := b.build()
	if err != nil {
		return err
	}
	data, err := b.seal(b.payload)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if err := page.ExecuteTemplate(out, "report.html", map[string]any{
		"Summary": b.summary(),
		"Text":    text,
		"Style":   template.CSS(sheet),
		"Script":  template.JS(script),
		"Data":    template.HTML(base64.StdEncoding.EncodeToString(data)),
	}); err != nil {
		return err
	}
	return out.Flush()
}

// pointLimit is lower where each point brings many numbers for each α.
func pointLimit(f *report.Frame) int {
	perPoint := 0
	for _, fit := range f.Sweep {
		perPoint += len(fit.Columns)
	}
	return min(max(maxSweepValues/max(1, perPoint), minPoints), maxPoints)
}
