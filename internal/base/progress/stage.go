package progress

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"
)

const (
	redrawEvery = 100 * time.Millisecond
	logEvery    = 15 * time.Second
	worthALine  = 100 * time.Millisecond // a quicker stage ends in silence
	nameWidth   = 12
	barWidth    = 24
)

// Stage is a step of a run that is under way.
type Stage struct {
	reporter *Reporter
	name     string
	total    int
	done     atomic.Int64

	start, logged time.Time
	hidden        bool
}

// Stage starts a step of total units of work; 0 means that the total is not
// known. Stages may overlap, and the newest is shown.
func (r *Reporter) Stage(name string, total int) *Stage {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	s := &Stage{reporter: r, name: name, total: total, start: time.Now(), logged: time.Now()}
	r.running = append(r.running, s)
	if r.timer == nil && !r.quiet {
		r.timer = time.AfterFunc(redrawEvery, r.refresh)
	}
	return s
}

// Add counts n units as done. It is cheap, and safe for concurrent use.
func (s *Stage) Add(n int) { s.done.Add(int64(n)) }

// Done ends the stage. A second call does nothing, so it can also be deferred.
func (s *Stage) Done() {
	r := s.reporter
	r.mutex.Lock()
	defer r.mutex.Unlock()
	i := slices.Index(r.running, s)
	if i < 0 {
		return
	}
	r.running = slices.Delete(r.running, i, i+1)
	took := time.Since(s.start)
	r.timings[s.name] += took.Seconds()
	r.draw("")
	if !r.quiet && took >= worthALine {
		r.printLine(fmt.Sprintf("%-*s %s", nameWidth, s.name, formatDuration(took)))
	}
}

// refresh shows the newest stage, and calls itself again while there is one.
func (r *Reporter) refresh() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if len(r.running) == 0 {
		r.timer = nil
		return
	}
	r.timer.Reset(redrawEvery)
	switch s, now := r.running[len(r.running)-1], time.Now(); {
	case s.hidden:
	case r.width != nil:
		r.draw(s.status(now, min(barWidth, r.width()-nameWidth-30)))
	case now.Sub(s.logged) >= max(logEvery, now.Sub(s.start)/20):
		s.logged = now
		r.printLine(s.status(now, 0))
	}
}

// status describes the stage, with a bar of that many cells.
func (s *Stage) status(now time.Time, cells int) string {
	text := fmt.Sprintf("%-*s ", nameWidth, s.name)
	done, elapsed := s.done.Load(), now.Sub(s.start)
	switch {
	case done <= 0:
		return text + formatDuration(elapsed) + " so far"
	case s.total <= 0:
		return text + fmt.Sprintf("%d in %s", done, formatDuration(elapsed))
	}
	share := min(float64(done)/float64(s.total), 1)
	if cells > 0 {
		full := int(share * float64(cells))
		text += strings.Repeat("█", full) + strings.Repeat("░", cells-full) + " "
	}
	text += fmt.Sprintf("%3d%%", int(100*share))
	if share < 1 && elapsed >= time.Second {
		text += "  " + formatDuration(time.Duration(float64(elapsed)*(1-share)/share)) + " left"
	}
	return text
}

func formatDuration(d time.Duration) string {
	switch seconds := int(d.Round(time.Second).Seconds()); {
	case seconds < 10:
		return fmt.Sprintf("%.1f s", d.Seconds())
	case seconds < 60:
		return fmt.Sprintf("%d s", seconds)
	case seconds < 3600:
		return fmt.Sprintf("%d min %d s", seconds/60, seconds%60)
	default:
		return fmt.Sprintf("%d h %d min", seconds/3600, seconds/60%60)
	}
}
