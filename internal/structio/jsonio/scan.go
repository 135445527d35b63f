// Package jsonio streams the records of a JSON file as Python writes it, with
// NaN and Infinity, and turns their values into properties.
package jsonio

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/tidwall/gjson"

	"soapmap/internal/base/textio"
)

// Limits on one record, which is held whole.
const (
	maxBytes = 1 << 30
	maxDepth = 100
)

// scanner cuts JSON into values, and counts lines.
type scanner struct {
	in   *bufio.Reader
	line int
	text []byte
}

// peek returns the next byte that is not white space, or 0 if there is none.
func (s *scanner) peek() (byte, error) {
	for {
		c, err := s.in.ReadByte()
		switch {
		case err != nil:
			return 0, err
		case c == '\n':
			s.line++
		case c > ' ' && c != 0xef && c != 0xbb && c != 0xbf: // a byte-order mark
			return c, s.in.UnreadByte()
		}
	}
}

// take consumes the next byte, which must be one of those given.
func (s *scanner) take(allowed string) (byte, error) {
	c, err := s.peek()
	if err != nil {
		return 0, cutShort(err)
	}
	for i := range len(allowed) {
		if c == allowed[i] {
			return s.in.ReadByte()
		}
	}
	return 0, fmt.Errorf("the JSON is damaged: %q stands where one of %s belongs", c, allowed)
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) {
		return errors.New("the JSON is cut short: the file ends inside it")
	}
	return fmt.Errorf("cannot read on: %w", err)
}

// each calls read for every item of the list or object that comes next, which
// must consume the item. Key is empty in a list.
func (s *scanner) each(read func(key string) error) error {
	open, err := s.take("[{")
	if err != nil {
		return err
	}
	closing := open + 2 // in ASCII
	if c, _ := s.peek(); c == closing {
		_, err := s.in.ReadByte()
		return err
	}
	for c := open; c != closing; {
		var key gjson.Result
		if open == '{' {
			if key, err = s.value(); err == nil {
				_, err = s.take(":")
			}
		}
		if err == nil {
			err = read(key.Str)
		}
		if err == nil {
			c, err = s.take("," + string(closing))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// value reads the next value whole.
func (s *scanner) value() (gjson.Result, error) {
	if _, err := s.peek(); err != nil {
		return gjson.Result{}, cutShort(err)
	}
	s.text = s.text[:0]
	for state, isDone := (nesting{}), false; !isDone; {
		if _, err := s.in.Peek(1); err != nil {
			s.line += bytes.Count(s.text, []byte("\n"))
			return gjson.Result{}, cutShort(err)
		}
		chunk, _ := s.in.Peek(s.in.Buffered())
		var size int
		size, isDone = state.advance(chunk)
		if s.text = append(s.text, chunk[:size]...); len(s.text) > maxBytes {
			return gjson.Result{}, fmt.Errorf("one record of the JSON is larger than the limit of %d GiB", maxBytes>>30)
		}
		_, _ = s.in.Discard(size) // they are buffered
	}
	if len(s.text) == 0 {
		return gjson.Result{}, errors.New("the JSON is damaged: a value is missing, or there is a comma too many")
	}
	value, lines, err := parseText(s.text)
	s.line += lines
	return value, err
}

// nesting follows brackets and strings through pieces of text.
type nesting struct {
	depth               int
	inString, isEscaped bool
}

// advance returns how much of text belongs to the value, and whether that ends it.
func (n *nesting) advance(text []byte) (size int, isDone bool) {
	for i, c := range text {
		switch {
		case n.isEscaped:
			n.isEscaped = false
		case n.inString:
			n.isEscaped, n.inString = c == '\\', c != '"'
		case c == '"':
			n.inString = true
		case n.depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}'):
			return i, true
		case c == '[' || c == '{':
			n.depth++
		case c == ']' || c == '}':
			if n.depth--; n.depth == 0 {
				return i + 1, true
			}
		}
	}
	return len(text), false
}

// Parse checks JSON that is held whole.
func Parse(text []byte) (gjson.Result, error) {
	value, _, err := parseText(text)
	return value, err
}

// parseText also counts the line ends before the end of the text, or before its fault.
func parseText(text []byte) (value gjson.Result, lines int, err error) {
	strict, depth := withoutNaN(text)
	if depth > maxDepth {
		return value, 0, fmt.Errorf("the JSON is nested more than %d deep", maxDepth)
	}
	if gjson.ValidBytes(strict) {
		return gjson.Parse(textio.String(strict)), bytes.Count(strict, []byte("\n")), nil
	}
	err = json.Unmarshal(strict, new(json.RawMessage)) // it says what and where
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		lines = bytes.Count(strict[:min(int(syntax.Offset), len(strict))], []byte("\n"))
	}
	return value, lines, fmt.Errorf("the JSON is damaged: %w", err)
}

// withoutNaN turns Python's NaN and Infinity into null, and finds the depth of nesting.
func withoutNaN(text []byte) (strict []byte, deepest int) {
	copied, depth := 0, 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			for i++; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
			deepest = max(deepest, depth)
		case ']', '}':
			depth--
		case 'N', 'I':
			for _, word := range []string{"NaN", "Infinity"} {
				if i >= copied && bytes.HasPrefix(text[i:], []byte(word)) {
					strict = append(append(strict, bytes.TrimSuffix(text[copied:i], []byte("-"))...), "null"...)
					copied = i + len(word)
				}
			}
		}
	}
	if copied == 0 {
		return text, deepest
	}
	return append(strict, text[copied:]...), deepest
}
