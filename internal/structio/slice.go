package structio

import (
	"strconv"
	"strings"

	"soapmap/internal/base/fault"
)

// Slice picks frames as a Python slice does. The zero value picks all.
type Slice struct {
	start, stop, step int
	hasStart, hasStop bool
}

// ParseSlice reads "start:stop:step", or the index of one frame. Negative
// numbers count from the end, and "" picks all frames.
func ParseSlice(text string) (Slice, error) {
	parts := strings.Split(text, ":")
	var numbers [3]int
	var given [3]bool
	for i, part := range parts {
		part = strings.TrimSpace(part)
		n, err := strconv.ParseInt(part, 10, 48)
		if i > 2 || part != "" && err != nil {
			return Slice{}, fault.Input(`%q is not a slice of frames; write start:stop:step, as in "::10", "100:" or "-1"`, text)
		}
		numbers[i], given[i] = int(n), part != ""
	}
	if given[2] && numbers[2] == 0 {
		return Slice{}, fault.Input("the slice %q has a step of 0; use 1 for every frame", text)
	}
	if len(parts) == 1 && given[0] {
		numbers[1], given[1] = numbers[0]+1, numbers[0] != -1
	}
	return Slice{start: numbers[0], stop: numbers[1], step: numbers[2], hasStart: given[0], hasStop: given[1]}, nil
}

// needsCount reports whether the slice depends on the number of frames.
func (s Slice) needsCount() bool { return s.start < 0 || s.stop < 0 || s.step < 0 }

// span is the frames first, first+step, ... below end.
type span struct{ first, end, step int }

func (s span) has(frame int) bool {
	return frame >= s.first && frame < s.end && (frame-s.first)%s.step == 0
}

// over returns the frames that the slice picks of count, in the file's order.
func (s Slice) over(count int) span {
	bound := func(index int, given bool, otherwise, least int) int {
		if !given {
			return otherwise
		}
		if index < 0 {
			index += count
		}
		return min(max(index, least), count+least)
	}
	if s.step >= 0 {
		return span{bound(s.start, s.hasStart, 0, 0), bound(s.stop, s.hasStop, count, 0), max(1, s.step)}
	}
	last, before := bound(s.start, s.hasStart, count-1, -1), bound(s.stop, s.hasStop, -1, -1)
	if last <= before {
		return span{step: 1}
	}
	return span{last - (last-before-1)/-s.step*-s.step, last + 1, -s.step}
}
