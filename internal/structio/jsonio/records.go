package jsonio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/tidwall/gjson"

	"soapmap/internal/atoms"
	"soapmap/internal/base/fault"
	"soapmap/internal/structio/parse"
)

// Head returns the start of a file if that opens a JSON object or list, or nil.
func Head(src *parse.Source) []byte {
	if !src.Opens("{[") {
		return nil
	}
	return src.Head(parse.HeadBytes)
}

// HasKeys reports whether each name is in the text, in quotes.
func HasKeys(text []byte, names ...string) bool {
	for _, name := range names {
		if !bytes.Contains(text, []byte(`"`+name+`"`)) {
			return false
		}
	}
	return true
}

// Dialect says which objects of a file are structures.
type Dialect struct {
	// Needs names what a record has, for the error when there is none.
	Needs    string
	IsRecord func(object gjson.Result) bool
	// IsPart reports whether a key names a part of a record, and so shows that
	// its object is not a collection of them.
	IsPart func(key string) bool
	// Convert makes a frame of a record. Key is the record's in an object, or empty.
	Convert func(record gjson.Result, key string) (*atoms.Structure, error)
}

type search struct {
	Dialect
	scanner
	src *parse.Source
}

var errStop = errors.New("no more frames are wanted")

// Read emits the records of a file: one, a list or an object of them, or one
// after another as in JSON Lines. Only one is in memory at a time, unless other
// members of an object come before them.
func Read(src *parse.Source, dialect Dialect) error {
	s := search{dialect, scanner{in: bufio.NewReaderSize(src.Lines, 32<<10), line: 1 + src.Number()}, src}
	for {
		c, err := s.peek()
		switch {
		case errors.Is(err, io.EOF) && src.Frame == 0:
			return fault.Input("%s:1: the JSON holds no structure: no object has %s", src.Name, s.Needs)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			err = cutShort(err)
		case c == '{':
			err = s.streamObject()
		default:
			err = s.streamList()
		}
		if errors.Is(err, errStop) {
			return nil
		} else if err != nil {
			return src.ErrorAt(s.line, "%v", err)
		}
	}
}

func (s *search) streamList() error {
	return s.each(func(string) error {
		_, err := s.searchNext("")
		return err
	})
}

// streamObject searches the members one by one while they hold records. From
// the first that does not, it gathers them, as the object may be a record itself.
func (s *search) streamObject() error {
	line := s.line
	var gathered []byte
	err := s.each(func(key string) (err error) {
		var value gjson.Result
		before := s.src.Frame
		switch c, _ := s.peek(); {
		case gathered != nil || s.IsPart(key):
			value, err = s.value()
		case c == '[':
			return s.streamList()
		default:
			value, err = s.searchNext(key)
		}
		if err == nil && s.src.Frame == before {
			gathered = append(append(gjson.AppendJSONString(append(gathered, ','), key), ':'), value.Raw...)
			if len(gathered) > maxBytes {
				return fmt.Errorf("one object of the JSON is larger than the limit of %d GiB", maxBytes>>30)
			}
		}
		return err
	})
	if err != nil || gathered == nil {
		return err
	}
	gathered[0] = '{'
	return s.searchIn(gjson.ParseBytes(append(gathered, '}')), "", line)
}

func (s *search) searchNext(key string) (gjson.Result, error) {
	_, _ = s.peek() // to the value's line; value reports the error
	line := s.line
	value, err := s.value()
	if err == nil {
		err = s.searchIn(value, key, line)
	}
	return value, err
}

// searchIn emits a value if it is a record, and else the records within it.
func (s *search) searchIn(value gjson.Result, key string, line int) (err error) {
	if value.IsObject() && s.IsRecord(value) {
		return s.emit(value, key, line)
	}
	if value.Type == gjson.JSON {
		value.ForEach(func(key, inner gjson.Result) bool {
			err = s.searchIn(inner, key.Str, line)
			return err == nil
		})
	}
	return err
}

func (s *search) emit(record gjson.Result, key string, line int) error {
	var frame *atoms.Structure
	var err error
	if s.src.Wanted(s.src.Frame) {
		if frame, err = s.Convert(record, key); err == nil {
			frame.Line = line
		} else if key != "" {
			err = s.src.ErrorAt(line, "record %s: %v", strconv.Quote(key), err)
		} else {
			err = s.src.ErrorAt(line, "%v", err)
		}
	}
	if !s.src.Emit(frame, err) {
		return errStop
	}
	return nil
}
