// Package progress tells the user what a run is doing: with a bar on a
// terminal, and with plain lines in a log.
package progress

import (
	"fmt"
	"io"
	"maps"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// Reporter is safe for concurrent use.
type Reporter struct {
	out   io.Writer
	quiet bool
	width func() int // of the terminal; nil if out is none

	mutex   sync.Mutex
	running []*Stage // the last is shown
	timer   *time.Timer
	drawn   int // the length of the bar on the screen
	timings map[string]float64
	warned  map[string]bool
}

// New returns a Reporter that writes to out. A quiet one shows only warnings.
func New(out io.Writer, quiet bool) *Reporter {
	r := &Reporter{out: out, quiet: quiet, timings: make(map[string]float64), warned: make(map[string]bool)}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		r.width = func() int {
			if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return r
}

// Note prints a line, unless the Reporter is quiet.
func (r *Reporter) Note(format string, args ...any) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !r.quiet {
		r.printLine(fmt.Sprintf(format, args...))
	}
}

// Warn prints a warning, once for each text.
func (r *Reporter) Warn(format string, args ...any) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if text := fmt.Sprintf(format, args...); !r.warned[text] {
		r.warned[text] = true
		r.printLine("warning: " + text)
	}
}

// Timings returns the seconds that finished stages took, summed by name.
func (r *Reporter) Timings() map[string]float64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return maps.Clone(r.timings)
}

// Close drops the unfinished stages and wipes the bar, so that an error message
// starts on a clean line.
func (r *Reporter) Close() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.running = nil
	r.draw("")
}

// Beside returns a writer for results that may go to the same terminal. It
// wipes the bar before each write.
func (r *Reporter) Beside(w io.Writer) io.Writer {
	if file, ok := w.(*os.File); ok && r.width != nil && term.IsTerminal(int(file.Fd())) {
		return &sharedScreen{r: r, w: w}
	}
	return w
}

type sharedScreen struct {
	r *Reporter
	w io.Writer
}

func (s *sharedScreen) Write(p []byte) (int, error) {
	s.r.mutex.Lock()
	defer s.r.mutex.Unlock()
	s.r.draw("")
	for _, stage := range s.r.running {
		stage.hidden = true // the results show the progress, and may end in mid-line
	}
	return s.w.Write(p)
}

func (r *Reporter) printLine(text string) {
	r.draw("")
	fmt.Fprintln(r.out, text)
}

// draw replaces the bar. It uses no escape codes, so it works on any console.
func (r *Reporter) draw(bar string) {
	if bar == "" && r.drawn == 0 {
		return
	}
	text := []rune(bar)
	room := max(r.width()-1, 0) // a full line would wrap
	text = text[:min(len(text), room)]
	fmt.Fprintf(r.out, "\r%s%s", string(text), strings.Repeat(" ", max(min(r.drawn, room)-len(text), 0)))
	if bar == "" { // else the cursor stays behind the bar, where a typed ^C spoils nothing
		fmt.Fprint(r.out, "\r")
	}
	r.drawn = len(text)
}
