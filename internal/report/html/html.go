// Package html writes report.html: one file that needs no network and no server.
package html

import (
	"bufio"
	"embed"
	"encoding/json"
	"html/template"
	"io"
	"regexp"
	"strings"

	"soapmap/internal/report"
	"soapmap/internal/report/view"
)

//go:embed page/*.js page/style.css page/report.html
var files embed.FS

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
	page, err := template.ParseFS(files, "page/report.html")
	if err != nil {
		return err
	}
	style, err := files.ReadFile("page/style.css")
	if err != nil {
		return err
	}
	script, err := bundle("main.js", map[string]bool{})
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

var (
	importLine    = regexp.MustCompile(`(?m)^import \{[^}]*\} from "\./(.+)";\r?\n`)
	exportKeyword = regexp.MustCompile(`(?m)^export `)
)

// bundle joins a module and all that it imports into one script, since a page
// opened from disk may not import files. The modules share one scope, so their
// top-level names must differ.
func bundle(name string, seen map[string]bool) (string, error) {
	if seen[name] {
		return "", nil
	}
	seen[name] = true
	source, err := files.ReadFile("page/" + name)
	if err != nil {
		return "", err
	}
	var script strings.Builder
	for _, match := range importLine.FindAllSubmatch(source, -1) {
		imported, err := bundle(string(match[1]), seen)
		if err != nil {
			return "", err
		}
		script.WriteString(imported)
	}
	script.Write(exportKeyword.ReplaceAll(importLine.ReplaceAll(source, nil), nil))
	return script.String(), nil
}
