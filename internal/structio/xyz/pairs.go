package xyz

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"

	"soapmap/internal/base/textio"
	"soapmap/internal/structio/parse"
)

// jsonPrefix marks a value that ASE stored as JSON.
const jsonPrefix = "_JSON "

// pair is one key=value of a comment line. Its slices point into the line.
type pair struct {
	key, text []byte
	// raw is text with its quotes and escapes.
	raw []byte
	// opener is the quote or bracket that was around text, or 0.
	opener byte
	// isFlag marks a key without a value.
	isFlag bool
}

var errUnclosed = errors.New("a quote or bracket is never closed")

// splitPairs appends the pairs of a comment line to pairs.
func splitPairs(pairs []pair, line []byte) ([]pair, error) {
	for {
		for len(line) > 0 && (line[0] <= ' ' || line[0] == ',' || line[0] == ';') {
			line = line[1:]
		}
		if len(line) == 0 {
			return pairs, nil
		}
		var p pair
		var err error
		if p.key, _, line, err = token(line, true); err != nil {
			return pairs, err
		}
		if after := textio.Trim(line); len(after) == 0 || after[0] != '=' {
			p.isFlag = true
		} else if line = after[1:]; !startsNextPair(line) {
			p.raw = textio.Trim(line)
			if p.text, p.opener, line, err = token(p.raw, false); err != nil {
				return pairs, err
			}
			p.raw = p.raw[:len(p.raw)-len(line)]
		}
		if len(p.key) > 0 {
			pairs = append(pairs, p)
		}
	}
}

// startsNextPair tells `a= b=1`, where a is empty, from `a= 1`.
func startsNextPair(afterEquals []byte) bool {
	if len(afterEquals) == 0 || afterEquals[0] > ' ' {
		return len(afterEquals) == 0
	}
	word, _ := textio.Field(afterEquals)
	return len(word) == 0 || parse.IsLetter(word[0]) && bytes.IndexByte(word, '=') > 0
}

// token cuts a bare, quoted or bracketed word off the start of line.
func token(line []byte, isKey bool) (text []byte, opener byte, rest []byte, err error) {
	switch first := line[0]; {
	case first == '"' || first == '\'':
		end := closingQuote(line)
		if end < 0 {
			return nil, 0, nil, errUnclosed
		}
		return unescape(line[1:end]), first, line[end+1:], nil
	case !isKey && (first == '[' || first == '{'):
		end := closingBracket(line)
		if end < 0 {
			return nil, 0, nil, errUnclosed
		}
		// A bare word may start with a bracket, as the SMILES [NH4+]C does.
		if end+1 == len(line) || line[end+1] <= ' ' || line[end+1] == ',' {
			return line[:end+1], first, line[end+1:], nil
		}
	}
	end, escaped := 0, false
	for end < len(line) && line[end] > ' ' && (!isKey || line[end] != '=') {
		if end++; line[end-1] == '\\' && end < len(line) && isEscapable(line[end]) {
			end, escaped = end+1, true
		}
	}
	if escaped {
		return unescape(line[:end]), '"', line[end:], nil
	}
	for text = line[:end]; len(text) > 0 && (text[len(text)-1] == ',' || text[len(text)-1] == ';'); {
		text = text[:len(text)-1]
	}
	return text, 0, line[end:], nil
}

func closingQuote(text []byte) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i
		}
	}
	return -1
}

func closingBracket(text []byte) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '[', '{':
			depth++
		case ']', '}':
			if depth--; depth == 0 {
				return i
			}
		case '"':
			end := closingQuote(text[i:])
			if end < 0 {
				return -1
			}
			i += end
		}
	}
	return -1
}

func isEscapable(c byte) bool { return strings.IndexByte(`\"' =,`, c) >= 0 }

// unescape keeps a backslash that escapes nothing, as in a SMILES or a path.
func unescape(text []byte) []byte {
	if bytes.IndexByte(text, '\\') < 0 {
		return text
	}
	plain := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == '\\' && i+1 < len(text) {
			if isEscapable(text[i+1]) {
				c, i = text[i+1], i+1
			} else if text[i+1] == 'n' {
				c, i = '\n', i+1
			}
		}
		plain = append(plain, c)
	}
	return plain
}

// items splits the text of an array, of any style, into its words.
func items(words [][]byte, text []byte) [][]byte {
	isSeparator := func(c byte) bool { return c <= ' ' || c == ',' || c|0x20 == '{' || c|0x20 == '}' }
	for i := 0; i < len(text); {
		start := i
		if isSeparator(text[i]) {
			i++
			continue
		}
		if text[i] == '"' {
			i += max(0, closingQuote(text[i:]))
		}
		for i < len(text) && !isSeparator(text[i]) {
			i++
		}
		words = append(words, text[start:i])
	}
	return words
}

// value gives the pair's text a type.
func (p pair) value() any {
	switch {
	case p.isFlag:
		return true
	case bytes.HasPrefix(p.text, []byte(jsonPrefix)):
		if v := jsonValue(p.text[len(jsonPrefix):]); v != nil {
			return v
		}
		return textio.String(p.text)
	case p.opener == 0 && bytes.IndexByte(p.text, ',') < 0:
		return parse.Scalar(p.text)
	}
	if v := p.array(); v != nil {
		return v
	}
	return textio.String(p.text)
}

// array returns nil for what is better kept as text.
func (p pair) array() any {
	bracketed := p.opener == '[' || p.opener == '{'
	words := items(nil, p.text)
	if len(words) == 0 || !bracketed && bytes.ContainsAny(p.text, `[]{}"`) {
		return nil
	}
	scalars, spellings := make([]any, len(words)), make([]any, len(words))
	hasText := false
	for i, word := range words {
		if len(word) >= 2 && word[0] == '"' && word[len(word)-1] == '"' {
			word = unescape(word[1 : len(word)-1])
			scalars[i] = textio.String(word)
		} else {
			scalars[i] = parse.Scalar(word)
		}
		if _, isText := scalars[i].(string); isText {
			if !bracketed || len(words) == 1 && words[0][0] != '"' {
				return nil
			}
			hasText = true
		}
		if bracketed {
			spellings[i] = textio.String(word)
		}
	}
	switch {
	case hasText:
		return parse.Array(spellings)
	case len(words) == 1 && p.opener != '[':
		return scalars[0]
	}
	return parse.Array(scalars)
}

// jsonValue returns nil for objects and other JSON that no property can hold.
func jsonValue(text []byte) any {
	if bytes.HasPrefix(text, []byte("{")) {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	var value any
	if decoder.Decode(&value) != nil {
		if bytes.HasPrefix(text, []byte("[")) { // Python writes NaN, which is not JSON
			return pair{text: text, opener: '['}.array()
		}
		return nil
	}
	return parse.FromJSON(value)
}
