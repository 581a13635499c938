package orchestrator

import (
	"bytes"
	"encoding/json"
	"errors"
	"iter"
	"strconv"
	"strings"
)

const (
	blanks   = " \t\r\n"
	cutShort = "the file ends too early; it may have been cut short"
)

// A document is valid JSON whose values are addressed by their byte offsets. It stands in for
// json.Unmarshal, which overlooks duplicate keys, ignores the case of keys and tells no places.
type document struct {
	text []byte
	// names holds one copy of each string, by its spelling: a few names fill a million nodes.
	names map[string]string
}

// A member is a key of an object, and the offsets of that key and its value.
type member struct {
	key       string
	at, value int
}

// newDocument checks the syntax of a text that should hold an object.
func newDocument(text []byte) (*document, error) {
	d := &document{text: text, names: map[string]string{}}
	start := d.skipBlanks(0)
	switch {
	case start == len(text):
		return nil, errors.New("the file is empty")
	case text[start] != '{':
		return nil, errorAt(text, start, "this is not an orchestrator file, which is a JSON object as compc build writes it")
	case json.Valid(text):
		return d, nil
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	err := decoder.Decode(new(json.RawMessage))
	if err == nil {
		return nil, errorAt(text, d.skipBlanks(int(decoder.InputOffset())), "more text follows the end of the orchestrator")
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, errorAt(text, max(int(syntax.Offset)-1, 0), "this is not valid JSON: %v", syntax)
	}
	return nil, errorAt(text, len(bytes.TrimRight(text, blanks)), cutShort)
}

func (d *document) skipBlanks(at int) int {
	for at < len(d.text) && d.text[at] <= ' ' && strings.IndexByte(blanks, d.text[at]) >= 0 {
		at++
	}
	return at
}

// end returns the offset just past a value.
func (d *document) end(at int) int {
	switch d.text[at] {
	case '"':
		for at++; d.text[at] != '"'; at++ {
			if d.text[at] == '\\' {
				at++
			}
		}
		return at + 1
	case '{', '[':
		for depth := 0; ; at++ {
			switch d.text[at] {
			case '"':
				at = d.end(at) - 1
			case '{', '[':
				depth++
			case '}', ']':
				depth--
				if depth == 0 {
					return at + 1
				}
			}
		}
	}
	for d.text[at] > ' ' && d.text[at] != ',' && d.text[at] != ']' && d.text[at] != '}' {
		at++
	}
	return at
}

// after returns the offset of what follows a value and the comma or colon behind it.
func (d *document) after(at int) int {
	at = d.skipBlanks(d.end(at))
	if d.text[at] == ',' || d.text[at] == ':' {
		at = d.skipBlanks(at + 1)
	}
	return at
}

func (d *document) elements(array int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := d.skipBlanks(array + 1); d.text[at] != ']' && yield(at); {
			at = d.after(at)
		}
	}
}

func (d *document) members(object int) iter.Seq[member] {
	return func(yield func(member) bool) {
		for at := d.skipBlanks(object + 1); d.text[at] != '}'; {
			key, _ := d.string(at)
			value := d.after(at)
			if !yield(member{key, at, value}) {
				return
			}
			at = d.after(value)
		}
	}
}

func (d *document) string(at int) (string, bool) {
	if d.text[at] != '"' {
		return "", false
	}
	spelling := d.text[at:d.end(at)]
	if name, ok := d.names[string(spelling)]; ok {
		return name, true
	}
	var name string
	err := json.Unmarshal(spelling, &name)
	d.names[string(spelling)] = name
	return name, err == nil
}

func (d *document) integer(at int) (int, bool) {
	n, err := strconv.Atoi(string(d.text[at:d.end(at)]))
	return n, err == nil
}

// describe names a value briefly, for a message.
func (d *document) describe(at int) string {
	switch d.text[at] {
	case '{':
		return "an object"
	case '[':
		return "a list"
	}
	if s, ok := d.string(at); ok {
		return quote(s)
	}
	return shorten(string(d.text[at:d.end(at)]))
}

func quote(s string) string { return strconv.Quote(shorten(s)) }

func shorten(s string) string {
	const limit = 60
	if runes := []rune(s); len(runes) > limit {
		return string(runes[:limit]) + "…"
	}
	return s
}
