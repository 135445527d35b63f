// Package workflow runs the stages of each command in order: read, plan, search,
// fit, describe, write. It has a file for each command, and does no arithmetic.
package workflow

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/term"

	"soapmap/internal/base/progress"
	"soapmap/internal/config"
	"soapmap/internal/dataset"
)

// Env is what a command runs in.
type Env struct {
	Stdin    io.Reader
	Stdout   io.Writer // results
	Progress *progress.Reporter
	Version  string

	MemoryLimit int64
	NoCache     bool
	DryRun      bool // stop after the plan
	Quiet       bool // no closing summary

	warning  sync.Mutex
	warnings []string
}

// warn shows a warning now, and keeps it for the report.
func (e *Env) warn(format string, args ...any) {
	text := Shorten(fmt.Sprintf(format, args...))
	e.warning.Lock()
	defer e.warning.Unlock()
	e.warnings = append(e.warnings, text)
	e.Progress.Warn("%s", text)
}

func (e *Env) openInput(settings config.Input) (*dataset.Input, error) {
	in, err := dataset.Open(settings, e.Stdin)
	if err != nil {
		return nil, err
	}
	if file, ok := e.Stdin.(*os.File); ok && slices.Contains(in.Files, "-") && term.IsTerminal(int(file.Fd())) {
		e.Progress.Note("reading structures from the terminal; Ctrl-D ends them")
	}
	for _, note := range in.Notes {
		e.Progress.Note("%s", Shorten(note))
	}
	for _, warning := range in.Warnings {
		e.warn("%s", warning)
	}
	in.OnSkip = func(reason error) { e.warn("skipped %v", reason) }
	return in, nil
}

// summarise prints a closing text on standard output.
func (e *Env) summarise(text string) error {
	if e.Quiet {
		return nil
	}
	_, err := io.WriteString(e.Stdout, Shorten(text))
	return err
}

// Shorten makes the paths in a message relative, if they lie in the working
// directory. Configs hold absolute ones.
func Shorten(message string) string {
	dir, err := os.Getwd()
	if err != nil || dir == filepath.Dir(dir) {
		return message
	}
	prefix := dir + string(filepath.Separator)
	message = strings.TrimPrefix(message, prefix)
	return strings.NewReplacer(" "+prefix, " ", "\n"+prefix, "\n").Replace(message)
}
