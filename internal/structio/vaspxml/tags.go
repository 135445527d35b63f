package vaspxml

import (
	"bytes"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// tags walks through the tags of XML. Unlike encoding/xml it is fast, and it
// passes over what VASP writes against the rules: stray bytes, a bare & or <.
type tags struct {
	src  *parse.Source
	rest []byte // of the current line
	// tag is what stands between the brackets, valid until the next one is read.
	tag     []byte
	content []byte
}

// next goes to the next tag.
func (t *tags) next() bool {
	for {
		if open := bytes.IndexByte(t.rest, '<'); open >= 0 {
			if size := bytes.IndexByte(t.rest[open:], '>'); size > 0 {
				t.tag, t.rest = t.rest[open+1:open+size], t.rest[open+size+1:]
				return true
			}
		}
		var ok bool
		if t.rest, ok = t.src.Next(); !ok {
			t.tag = nil
			return false
		}
	}
}

// element returns the tag without its attributes, such as "v" or "/v".
func (t *tags) element() []byte {
	element, _ := textio.Field(t.tag)
	return element
}

// name returns the tag's attribute of that name.
func (t *tags) name() []byte {
	_, value, _ := bytes.Cut(t.tag, []byte("name="))
	if len(value) == 0 {
		return nil
	}
	value, _, _ = bytes.Cut(value[1:], value[:1])
	return value
}

// text returns what follows the tag, up to the next. The tag is then no longer valid.
func (t *tags) text() []byte {
	t.content = t.content[:0]
	for {
		if end := bytes.IndexByte(t.rest, '<'); end >= 0 && len(t.content) == 0 {
			return t.rest[:end]
		} else if end >= 0 {
			return append(t.content, t.rest[:end]...)
		}
		if len(t.content) < textio.MaxLineBytes {
			t.content = append(append(t.content, t.rest...), ' ')
		}
		var ok bool
		if t.rest, ok = t.src.Next(); !ok {
			return nil
		}
	}
}

// until goes to the next tag, and reports false at the one that is named, or
// at the end of the file.
func (t *tags) until(end string) bool { return t.next() && string(t.element()) != end }

// isCut reports whether the file ended instead of giving a tag.
func (t *tags) isCut() bool { return t.tag == nil }

// skip passes over all up to a closing tag, without looking at the tags between.
func (t *tags) skip(end string) {
	for closing, ok := []byte("<"+end+">"), true; ok; t.rest, ok = t.src.Next() {
		if i := bytes.Index(t.rest, closing); i >= 0 {
			t.rest = t.rest[i+len(closing):]
			return
		}
	}
}
