package config

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/go-viper/mapstructure/v2"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"soapmap/internal/base/fault"
)

// maxBytes leaves room for a list of some hundred thousand files.
const maxBytes = 32 << 20

// Load reads a config file and applies sets, each of the form key.path=value.
// Paths are relative to the file; those in sets, to the working directory.
func Load(path string, sets []string) (*Config, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	l := &loader{source: path, dir: dir, filesMustExist: true}
	if err := l.addFile(data); err != nil {
		return nil, err
	}
	return l.finish(sets)
}

// Parse is Load for a config that was stored in a model. The files that it
// names need not exist.
func Parse(data []byte, sets []string) (*Config, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	l := &loader{source: "the stored config", dir: dir}
	if err := l.addFile(data); err != nil {
		return nil, err
	}
	return l.finish(sets)
}

// FromFlags makes the config of a command that has no config file. The table
// may be "".
func FromFlags(files, targets []string, table string, sets []string) (*Config, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	l := &loader{source: "command line", dir: dir, filesMustExist: true}
	l.addFlag(l.source, dir, "input.files", literals(files))
	l.addFlag("--target", dir, "targets", literals(targets))
	if table != "" {
		l.addFlag("--table", dir, "input.table.file", literals([]string{table}).Content[0])
	}
	return l.finish(sets)
}

// literals returns a list of texts that the shell has already expanded.
func literals(texts []string) *yaml.Node {
	list := &yaml.Node{Kind: yaml.SequenceNode}
	for _, text := range texts {
		list.Content = append(list.Content, &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: escapeDollars(text)})
	}
	return list
}

func readFile(path string) ([]byte, error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(file, maxBytes+1))
		err = errors.Join(err, file.Close())
	}
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return nil, fault.Input("%s: cannot read the config: %v; `pipeline init FILE...` prints one", path, pathErr.Err)
	}
	if len(data) > maxBytes {
		return nil, fault.Input("%s: over %d MiB, which is too large for a config%s", path, maxBytes>>20, notAConfig)
	}
	return data, err
}

const notAConfig = "; to map a file of structures, use `pipeline map FILE`, or get a config from `pipeline init FILE`"

// loader stacks the defaults, a file and the flags.
type loader struct {
	source         string
	dir            string
	filesMustExist bool

	layers   []*layer // later ones win
	problems problems
}

func (l *loader) addFile(data []byte) error {
	text := decodeText(data)
	if strings.ContainsRune(text, 0) {
		return fault.Input("%s: not a config, which is plain text%s", l.source, notAConfig)
	}
	top, err := parseYAML(l.source, plainSpaces(text))
	if tab := tabIndent().FindStringIndex(text); err != nil && tab != nil {
		return fault.Input("%w (line %d is indented with a tab; use spaces)", err, 1+strings.Count(text[:tab[0]], "\n"))
	}
	if err != nil {
		return err
	}
	if top.Kind == yaml.ScalarNode && !isNull(top) {
		return fault.Input("%s:%d: not a config, which has lines of the form `key: value`%s", l.source, top.Line, notAConfig)
	}
	added := &layer{source: l.source, isFile: true, dir: l.dir, problems: &l.problems}
	added.read(top)
	l.layers = append(l.layers, added)
	return nil
}

func (l *loader) addFlag(flag, dir, key string, value *yaml.Node) {
	added := &layer{source: flag, dir: dir, problems: &l.problems}
	added.read(pair(key, value, 0))
	l.layers = append(l.layers, added)
}

func (l *loader) addSet(set, dir string) {
	flag := "--set " + set
	key, text, ok := strings.Cut(set, "=")
	if !ok {
		l.problems.add(flag, "expected key=value, such as soap.cutoff=5")
		return
	}
	// Only lists, mappings and quotes go through the parser, which would trip
	// over such plain values as *.cif and 10:.
	value := &yaml.Node{Kind: yaml.ScalarNode, Value: strings.TrimSpace(text)}
	if strings.IndexAny(value.Value, `[{"'`) == 0 {
		var err error
		if value, err = parseYAML("", text); err != nil {
			l.problems.add(flag, `the value is not valid YAML; write a list as [a, b] or ["*.cif"], and a mapping as {key: value}`)
			return
		}
	}
	l.addFlag(flag, dir, strings.TrimSpace(key), value)
}

func (l *loader) finish(sets []string) (*Config, error) {
	workingDir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	for _, set := range sets {
		l.addSet(set, workingDir)
	}
	if err := l.problems.err(); err != nil {
		return nil, err
	}
	c, err := l.merge()
	if err != nil {
		return nil, err
	}
	l.keepReleased(c)
	c.Output.Dir = resolvePath(l.dir, c.Output.Dir)
	l.check(c)
	if err := l.problems.err(); err != nil {
		return nil, err
	}
	return c, nil
}

// merge gives each key the value of the last layer that has it.
func (l *loader) merge() (*Config, error) {
	v := viper.New()
	root().leaves(root().initial, func(leaf *field, value reflect.Value) {
		v.SetDefault(leaf.key, value.Interface())
	})
	for _, layer := range l.layers {
		root().leaves(reflect.ValueOf(layer.values), func(leaf *field, value reflect.Value) {
			if _, given := layer.origins[leaf.key]; given {
				v.Set(leaf.key, value.Interface())
			}
		})
	}
	const partition = "model.partition_regularization"
	if !slices.ContainsFunc(l.layers, func(layer *layer) bool { return layer.origins[partition] != "" }) {
		v.Set(partition, v.Get("model.regularization"))
	}
	var c Config
	if err := v.UnmarshalExact(&c, func(d *mapstructure.DecoderConfig) { d.TagName = "yaml" }); err != nil {
		return nil, fmt.Errorf("merging the settings: %w", err)
	}
	return c.Clone(), nil
}
