// Package html writes report.html: one file that needs no network and no server.
package html

import (
	"bufio"
	_ "embed"
	"encoding/json"
	"html/template"
	"io"

	"soapmap/internal/report"
	"soapmap/internal/report/view"
)

//go:generate go run -C gen .

var (
	//go:embed page/report.html
	layout string
	//go:embed bundle/main.js
	script string
	//go:embed bundle/style.css
	style string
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
func Write(w io.Writer, r *report.Result) error {
	v := view.New(r, pointLimit(r))
	input, err := v.ReadInput(maxAtoms)
	if err != nil {
		return err
	}
	previous, err := v.Previous()
	if err != nil {
		return err
	}
	page, err := template.New("report").Parse(layout)
	if err != nil {
		return err
	}
	content := newPayload(v, input, previous)
	// Marshal escapes "<", so no text of the user's can close the script element.
	data, err := json.Marshal(content)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if err := page.Execute(out, map[string]any{
		"Summary": newSummary(v, input, content.droppedProperties),
		"Style":   template.CSS(style),
		"Script":  template.JS(script),
		"Data":    template.JS(data),
	}); err != nil {
		return err
	}
	return out.Flush()
}

// pointLimit is lower where each point brings many numbers for each α.
func pointLimit(r *report.Result) int {
	perPoint := max(1, len(r.Sweep)*(r.Components()+len(r.Targets)))
	return min(max(maxSweepValues/perPoint, minPoints), maxPoints)
}
