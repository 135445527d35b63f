package config

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"soapmap/internal/fault"
)

// maxAliases bounds how much larger than its text a config can get.
const maxAliases = 100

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

// finishTree undoes maskVariables, and counts aliases.
func finishTree(source string, node *yaml.Node, aliases *int) error {
	node.Value = unmaskVariables(node.Value)
	if node.Kind == yaml.AliasNode {
		if *aliases++; *aliases > maxAliases {
			return fault.Input("%s:%d: more than %d YAML aliases; write the values out", source, node.Line, maxAliases)
		}
	}
	for _, child := range node.Content {
		if err := finishTree(source, child, aliases); err != nil {
			return err
		}
	}
	return nil
}

var yamlMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)

func syntaxError(source, text string, err error) error {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	_ = text
	return fault.Input("%s:%d: not valid YAML: %s", source, max(line, 1), parts[2])
}
