package progress

import (
	"io"
	"maps"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// work takes 40 s on synctest's clock.
func work(r *Reporter) {
	s := r.Stage("SOAP", 4)
	r.Note("read %d frames", 4)
	for range 4 {
		time.Sleep(10 * time.Second)
		r.Warn("an odd cell")
		s.Add(1)
	}
	s.Done()
	s.Done()
}

func TestALogGetsPlainLines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var loud, quiet strings.Builder
		work(New(&loud, false))
		work(New(&quiet, true))
		lines := strings.Split(loud.String(), "\n")
		if len(lines) != 6 || lines[0] != "read 4 frames" || lines[2] != "SOAP          25%  45 s left" || lines[4] != "SOAP         40 s" {
			t.Errorf("got %q", lines)
		}
		if quiet.String() != "warning: an odd cell\n" {
			t.Errorf("quiet: got %q", quiet.String())
		}
	})
}

func TestATerminalKeepsNoTraceOfTheBar(t *testing.T) {
	for _, width := range []int{80, 20} {
		synctest.Test(t, func(t *testing.T) {
			var out strings.Builder
			r := New(&out, false)
			r.width = func() int { return width }
			work(r)
			r.Stage("fails", 0)
			time.Sleep(time.Second)
			r.Close()
			if got := strings.Contains(out.String(), "████████████░░░░░░░░░░░░  50%  25 s left"); got != (width == 80) {
				t.Errorf("width %d shows the bar: %v", width, got)
			}
			if got := screen(out.String(), width); got != "read 4 frames\nwarning: an odd cell\nSOAP         40 s\n" {
				t.Errorf("width %d shows %q", width, got)
			}
		})
	}
}

// screen returns what a terminal shows after output.
func screen(output string, width int) string {
	var shown []string
	for line := range strings.SplitSeq(output, "\n") {
		var cells []rune
		for part := range strings.SplitSeq(line, "\r") {
			runes := []rune(part)
			if len(runes) > width {
				return "a line that wraps: " + part
			}
			cells = append(runes, cells[min(len(runes), len(cells)):]...)
		}
		shown = append(shown, strings.TrimRight(string(cells), " "))
	}
	return strings.Join(shown, "\n")
}

func TestTimingsAreSummedByName(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r := New(io.Discard, true)
		outer := r.Stage("fit", 0)
		work(r)
		work(r)
		time.Sleep(time.Second)
		outer.Done()
		if got := r.Timings(); !maps.Equal(got, map[string]float64{"SOAP": 80, "fit": 81}) {
			t.Errorf("got %v", got)
		}
	})
}
