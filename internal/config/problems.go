package config

import (
	"fmt"
	"strings"

	"soapmap/internal/base/fault"
)

const maxProblemsShown = 10

// problems collects mistakes, so that the user can mend them all in one go.
type problems []string

func (p *problems) add(where, format string, args ...any) {
	*p = append(*p, where+": "+fmt.Sprintf(format, args...))
}

func (p *problems) err() error {
	if len(*p) == 0 {
		return nil
	}
	message := strings.Join((*p)[:min(len(*p), maxProblemsShown)], "\n")
	if hidden := len(*p) - maxProblemsShown; hidden > 0 {
		message += fmt.Sprintf("\nand %d more", hidden)
	}
	return fault.Input("%s", message)
}

// quoted shows a user's text in a message, cut to a readable length.
func quoted(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return fmt.Sprintf("%q", text)
}
