package structio

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/chemiscope"
	"soapmap/internal/structio/jsonio"
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/xyz"
)

// formatNames lists the formats for a message.
var formatNames = func() string {
	var titles []string
	for _, f := range formats {
		if f.title != "" {
			titles = append(titles, f.title)
		}
	}
	slices.SortFunc(titles, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return strings.Join(titles, ", ")
}()

// firstLine returns the first line that is neither empty nor a comment.
func firstLine(src *parse.Source) []byte {
	const mostSkipped = 1000
	for skip := range mostSkipped {
		line, ok := src.Peek(skip)
		if line = textio.Trim(line); !ok || len(line) > 0 && line[0] != '#' {
			return line
		}
	}
	return nil
}

func startsWith(prefixes ...string) func(*parse.Source) bool {
	return func(src *parse.Source) bool {
		line := firstLine(src)
		return slices.ContainsFunc(prefixes, func(prefix string) bool {
			return len(line) >= len(prefix) && strings.EqualFold(string(line[:len(prefix)]), prefix)
		})
	}
}

func isXYZ(src *parse.Source) bool { return xyz.IsCountLine(firstLine(src)) }

func isJSON(src *parse.Source) bool { return src.Opens("{") }

func isChemiscope(src *parse.Source) bool { return chemiscope.IsDataset(src.Head(parse.HeadBytes)) }

// unlessChemiscope keeps the names of a data set's properties from passing for another format's keys.
func unlessChemiscope(recognize func(*parse.Source) bool) func(*parse.Source) bool {
	return func(src *parse.Source) bool {
		return recognize(src) && (!isChemiscope(src) || jsonio.HasKeys(src.Head(parse.HeadBytes), "@module"))
	}
}

// formatByName reports whether an ending named the format, or only a word. Of
// formats that share an ending, the last is the most general.
func formatByName(file string) (named *format, byEnding bool) {
	name := strings.ToLower(textio.PlainName(filepath.Base(file)))
	for _, f := range formats {
		if slices.Contains(f.endings, filepath.Ext(name)) {
			named, byEnding = f, true
		} else if !byEnding && slices.ContainsFunc(f.words, func(word string) bool { return strings.Contains(name, word) }) {
			named = f
		}
	}
	return named, byEnding
}

func formatByContent(src *parse.Source) *format {
	for _, f := range formats {
		if f.recognize != nil && f.recognize(src) {
			return f
		}
	}
	return nil
}

// formatOfFolder returns the format of a folder that is itself one input, or nil.
func formatOfFolder(dir string) *format {
	for _, f := range formats {
		if f.recognizeFolder != nil && f.recognizeFolder(dir) {
			return f
		}
	}
	return nil
}

// formatOfFile looks into a regular file, and returns its format, or nil if it
// holds no structures or cannot be read.
func formatOfFile(path string) (found *format) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	_ = new(fileReader).open(path, func(src *parse.Source) error { // an error leaves nothing found
		if f, isRecognized := formatOf(src); isRecognized && (f.confirm == nil || f.confirm(src)) {
			found = f
		}
		return nil
	})
	return found
}

// formatOf goes by the name, unless the content is plainly of another format.
// A damaged file thus gets the message of the format that it should be.
func formatOf(src *parse.Source) (f *format, isRecognized bool) {
	f, _ = formatByName(src.Name)
	if f != nil && f.confirm == nil && f.recognize(src) {
		return f, true
	}
	if byContent := formatByContent(src); byContent != nil {
		return byContent, true
	}
	return f, false
}

func readAnyFormat(src *parse.Source) error {
	if src.Lines == nil {
		if f := formatOfFolder(src.Name); f != nil {
			return f.read(src)
		}
		return src.ErrorAt(0, "this is a folder, where a file is needed")
	}
	f, isRecognized := formatOf(src)
	if !isRecognized && len(firstLine(src)) == 0 && !src.SkipBlank() {
		return src.Broken()
	}
	if f == nil {
		if err := src.Broken(); err != nil {
			return err
		}
		return src.ErrorAt(1, "the format is unknown: the file starts with %s; the known ones are %s", textio.Quote(firstLine(src)), formatNames)
	}
	return f.read(src)
}
