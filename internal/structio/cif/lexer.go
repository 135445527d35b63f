package cif

import (
	"bytes"
	"strings"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// token is a tag, a keyword or a value. Text is valid until the next token.
type token struct {
	text   []byte
	line   int
	quoted bool
}

func (t token) isTag() bool { return !t.quoted && t.text[0] == '_' }

// is reports whether the token starts with a keyword such as "data_".
func (t token) is(keyword string) bool {
	n := len(keyword)
	return !t.quoted && len(t.text) >= n && t.text[n-1] == '_' && strings.EqualFold(string(t.text[:n]), keyword)
}

func (t token) isValue() bool {
	return !t.isTag() && !t.is("loop_") && !t.is("data_") && !t.is("save_") && !t.is("stop_") && !t.is("global_")
}

// lexer splits CIF 1.1 and 2.0 into tokens, with one token of lookahead.
type lexer struct {
	*parse.Source
	token
	more     bool // whether token is set
	rest     []byte
	version2 bool
	err      error
}

func (l *lexer) advance() {
	for l.more = false; l.err == nil; {
		for len(l.rest) > 0 && l.rest[0] <= ' ' {
			l.rest = l.rest[1:]
		}
		if len(l.rest) > 0 && l.rest[0] != '#' {
			l.line = l.Number()
			l.text, l.quoted = l.word()
			l.more = l.err == nil
			return
		}
		l.version2 = l.version2 || bytes.HasPrefix(l.rest, []byte(`#\#CIF_2`))
		line, ok := l.Next()
		if !ok {
			l.err = l.Broken()
			return
		}
		if l.rest = textio.PlainSpaces(line); len(l.rest) > 0 && l.rest[0] == ';' {
			l.token = token{line: l.Number(), quoted: true}
			l.text = l.textField()
			l.more = l.err == nil
			return
		}
	}
}

// keptText is how much of a text field is kept; some hold megabytes of
// reflections, and a structure needs none longer than a formula.
const keptText = 4096

func (l *lexer) textField() []byte {
	start, text := l.Number(), bytes.Clone(l.rest[1:])
	for {
		line, ok := l.Next()
		switch {
		case !ok:
			l.err = l.CutShort("inside the text field that starts with ; on line %d", start)
			return nil
		case len(line) > 0 && line[0] == ';':
			l.rest = line[1:]
			return textio.Trim(text)
		case len(text) < keptText:
			text = append(append(text, ' '), line...)
		}
	}
}

func (l *lexer) word() (text []byte, quoted bool) {
	switch first := l.rest[0]; {
	case l.version2 && (first == '[' || first == '{'):
		return l.list(), true
	case first != '\'' && first != '"':
		text, l.rest = textio.Field(l.rest)
		return text, false
	case l.version2 && bytes.HasPrefix(l.rest, []byte{first, first, first}):
		return l.tripleQuoted(), true
	}
	// A quote closes only before white space, so 'O'Neil' is one value. One
	// that never closes is taken to end with its line.
	for i := 1; i < len(l.rest); i++ {
		if l.rest[i] == l.rest[0] && (i+1 == len(l.rest) || l.rest[i+1] <= ' ') {
			text, l.rest = l.rest[1:i], l.rest[i+1:]
			return text, true
		}
	}
	text, l.rest = l.rest[1:], nil
	return text, true
}

func (l *lexer) tripleQuoted() (text []byte) {
	start, delimiter := l.Number(), bytes.Clone(l.rest[:3])
	for line, ok := l.rest[3:], true; ok; line, ok = l.Next() {
		before, after, closed := bytes.Cut(line, delimiter)
		if len(text) < keptText {
			text = append(append(text, ' '), before...)
		}
		if closed {
			l.rest = after
			return textio.Trim(text)
		}
	}
	l.err = l.CutShort("inside the quotes that open on line %d", start)
	return nil
}

// list reads a list or a table of CIF 2.0. It keeps the brackets and the bare
// words, which is all that a list of numbers has.
func (l *lexer) list() (text []byte) {
	start, inWord := l.Number(), false
	for depth := 0; l.err == nil; {
		if len(l.rest) == 0 || l.rest[0] == '#' && !inWord {
			var ok bool
			if l.rest, ok = l.Next(); !ok {
				l.err = l.CutShort("inside the list that opens on line %d", start)
			} else if inWord = false; bytes.HasPrefix(l.rest, []byte(";")) {
				l.textField()
			}
			if len(text) < keptText {
				text = append(text, ' ')
			}
			continue
		}
		c := l.rest[0]
		if !inWord && (c == '\'' || c == '"') {
			if bytes.HasPrefix(l.rest, []byte{c, c, c}) {
				l.tripleQuoted()
			} else {
				_, l.rest, _ = bytes.Cut(l.rest[1:], []byte{c})
			}
			continue
		}
		l.rest, inWord = l.rest[1:], c > ' ' && strings.IndexByte("[]{}:", c) < 0
		if len(text) < keptText {
			text = append(text, c)
		}
		switch c {
		case '[', '{':
			depth++
		case ']', '}':
			if depth--; depth == 0 {
				return text
			}
		}
	}
	return nil
}
