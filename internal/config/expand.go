package config

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"soapmap/internal/base/lazy"
)

var (
	variable      = lazy.Regexp(`\$\{(\w+)\}`)
	dollarForm    = lazy.Regexp(`\$\$|\$\{[^}]*\}?`)
	maskedBracket = lazy.Regexp("\\$\uE000(\\w+)\uE001")
)

// maskVariables hides the braces of ${NAME} from the YAML parser, for which
// they would open a mapping in [${DATA}/a.xyz].
func maskVariables(text string) string {
	return variable().ReplaceAllString(text, "$$\uE000${1}\uE001")
}

func unmaskVariables(text string) string {
	return maskedBracket().ReplaceAllString(text, "$${${1}}")
}

// expandVariables replaces ${NAME} by its value in the environment, and $$ by $.
func expandVariables(text string) (expanded string, err error) {
	expanded = dollarForm().ReplaceAllStringFunc(text, func(form string) string {
		if form == "$$" {
			return "$"
		}
		name := variable().FindStringSubmatch(form)
		if name == nil {
			err = fmt.Errorf("holds %s; write a variable as ${NAME}, and a dollar sign as $$", quoted(form))
			return ""
		}
		value, isSet := os.LookupEnv(name[1])
		if !isSet {
			err = fmt.Errorf("uses the environment variable %s, which is not set", name[1])
		}
		return value
	})
	return expanded, err
}

func escapeDollars(text string) string { return strings.ReplaceAll(text, "$", "$$") }

// standardInput is the path that stands for standard input.
const standardInput = "-"

func resolvePath(dir, path string) string {
	if path == standardInput {
		return path
	}
	if path == "~" || strings.HasPrefix(filepath.ToSlash(path), "~/") {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, path[1:])
		}
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	// Where dir is a link, ".." is the parent of its target, as in a shell.
	if strings.HasPrefix(filepath.Clean(path), "..") {
		if target, err := filepath.EvalSymlinks(dir); err == nil {
			dir = target
		}
	}
	return filepath.Join(dir, path)
}
