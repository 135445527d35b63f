package inspect

import "soapmap/internal/atoms"

// mostWarned bounds the structures' warnings that a command repeats.
const mostWarned = 10

// Warner passes on the first warnings of a stream of structures.
type Warner struct {
	Warn func(format string, args ...any)

	file   string
	warned int
}

// Add takes the next structure. Only a file's first is checked for its unit of
// length, since a file has one.
func (w *Warner) Add(s *atoms.Structure) {
	warnings := s.Warnings
	if s.File != w.file {
		warnings, w.file = Warnings(s), s.File
	}
	for _, warning := range warnings {
		if w.warned++; w.warned <= mostWarned {
			w.Warn("%s: %s", s.Where(), warning)
		}
	}
}

// Done counts those that were held back.
func (w *Warner) Done() {
	if w.warned > mostWarned {
		w.Warn("%d more warnings on structures; `pipeline inspect` lists them", w.warned-mostWarned)
	}
}
