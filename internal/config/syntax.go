package config

import (
	"errors"
	"io"
	"slices"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"soapmap/internal/base/fault"
	"soapmap/internal/base/lazy"
)

// maxAliased bounds the bytes that aliases may add to a config, since aliases of
// aliases grow exponentially.
const maxAliased = 1 << 20

// parseYAML returns the one document in text. An empty text is a null.
func parseYAML(source, text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(maskVariables(text)))
	top := &yaml.Node{Kind: yaml.ScalarNode, Line: 1}
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return top, finishTree(source, top, new(int))
		case err != nil:
			return nil, syntaxError(source, text, err)
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case !isNull(top):
			return nil, fault.Input("%s:%d: a second YAML document starts here; remove the ---", source, document.Line)
		default:
			top = document.Content[0]
		}
	}
}

// finishTree undoes maskVariables, and adds up what aliases stand for.
func finishTree(source string, node *yaml.Node, aliased *int) error {
	node.Value = unmaskVariables(node.Value)
	if node.Kind == yaml.AliasNode && !addSize(node.Alias, aliased) {
		return fault.Input("%s:%d: the YAML aliases stand for too much, or for themselves; write the values out", source, node.Line)
	}
	for _, child := range node.Content {
		if err := finishTree(source, child, aliased); err != nil {
			return err
		}
	}
	return nil
}

// addSize adds the size of node to total, and gives up past maxAliased.
func addSize(node *yaml.Node, total *int) bool {
	const perNode = 16
	if *total += perNode + len(node.Value); *total > maxAliased {
		return false
	}
	if node.Kind == yaml.AliasNode {
		return addSize(node.Alias, total)
	}
	return !slices.ContainsFunc(node.Content, func(child *yaml.Node) bool { return !addSize(child, total) })
}

var (
	yamlMessage   = lazy.Regexp(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	bareGlob      = lazy.Regexp(`(?m)^[^#"'\n]*?[-:,\[] *(\*+[./?_][^\s,\]}]*)`)
	structureFile = lazy.Regexp(`^\s*\d+\s*\n|(?m)^(data_|loop_|ITEM: )`)
)

// syntaxAdvice turns the parser's complaints into what to do.
var syntaxAdvice = []struct{ complaint, advice string }{
	{"escape", "a backslash in double quotes starts an escape; use single quotes or forward slashes"},
	{"hexdecimal", "a backslash in double quotes starts an escape; use single quotes or forward slashes"},
	{"',' or ']'", "close each [ with ], and put quotes around an item that holds : { or ["},
	{"',' or '}'", "close each { with }, and put quotes around a value that holds : , or ["},
	{"end of stream", "close each quote"},
	{"mapping values", "check the indentation and the colon on the line above, and put quotes around a value that holds a colon"},
	{"expected ':'", "write key: value, with a space after the colon"},
	{"expected key", "indent the keys of one section equally"},
	{"'-' indicator", "indent the items of one list equally"},
	{"cannot start any token", "put quotes around a value that starts with @, % or `"},
	{"anchor", "put quotes around a value that starts with *"},
}

func syntaxError(source, text string, err error) error {
	if structureFile().MatchString(text) {
		return fault.Input("%s: not a config, which has lines of the form `key: value`%s", source, notAConfig)
	}
	parts := yamlMessage().FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	complaint := parts[2]
	if m := bareGlob().FindStringSubmatchIndex(text); m != nil && strings.Contains(complaint, "alphabetic or numeric") {
		return fault.Input("%s:%d: YAML needs quotes around a value that starts with *; write %s",
			source, 1+strings.Count(text[:m[2]], "\n"), quoted(text[m[2]:m[3]]))
	}
	for _, a := range syntaxAdvice {
		if strings.Contains(complaint, a.complaint) {
			complaint += "; " + a.advice
			break
		}
	}
	return fault.Input("%s:%d: not valid YAML: %s", source, firstBadLine(text, max(line, 1), err), complaint)
}

// firstBadLine improves on the parser, which often names the line before the
// section that holds the mistake: it is the first at which the text fails alike.
func firstBadLine(text string, named int, err error) int {
	lines := strings.SplitAfter(maskVariables(text), "\n")
	found := sort.Search(len(lines), func(i int) bool {
		got := yaml.Unmarshal([]byte(strings.Join(lines[:i+1], "")), new(yaml.Node))
		return got != nil && got.Error() == err.Error()
	})
	if found == len(lines) {
		return named
	}
	return found + 1
}
