// Package charset decodes files as people save them, and encodes text the same way again.
package charset

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/source"
)

// A Charset is an encoding and the byte-order mark, if any, that a file starts with.
type Charset struct {
	name string
	mark string
	// codec is nil for UTF-8.
	codec encoding.Encoding
}

var (
	utf16LE     = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE     = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	windows1252 = Charset{name: "Windows-1252", codec: charmap.Windows1252}

	// marked has UTF-32 first, because one of its marks starts with one of UTF-16's.
	marked = []Charset{
		{"UTF-32", "\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{"UTF-32", "\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{"UTF-16", "\xff\xfe", utf16LE},
		{"UTF-16", "\xfe\xff", utf16BE},
		{"UTF-8", "\xef\xbb\xbf", nil},
	}
)

// Decode returns a file's text and how it was encoded. After an error it returns false, and as much
// of the text as helps to show the error.
func Decode(path string, content []byte, list *report.List) (*source.File, Charset, bool) {
	if len(content) > limit.FileSize {
		file := source.NewFile(path, "")
		list.Errorf(report.LimitExceeded, source.Span{File: file},
			"the file is larger than the limit of %d MiB", limit.FileSize>>20)
		return file, Charset{}, false
	}
	charset := detect(content)
	text, whole := charset.decode(content)
	if strings.ContainsRune(text, 0) {
		file := source.NewFile(path, "")
		list.Errorf(report.NotASpec, source.Span{File: file}, "this is a binary file, not the text of a specification")
		return file, charset, false
	}
	file := source.NewFile(path, text)
	switch {
	case !whole && charset == windows1252:
		list.Errorf(report.BadEncoding, first(file, isReplacement),
			"the file is not in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")
	case !whole:
		list.Errorf(report.BadEncoding, first(file, isReplacement),
			"the file starts as %s, but these bytes are not valid %[1]s; save it again as UTF-8", charset.name)
	case charset == windows1252:
		span := first(file, func(r rune) bool { return r >= utf8.RuneSelf })
		list.Warnf(report.LegacyEncoding, span,
			"the file is not UTF-8, so it is read as Windows-1252, where this is %s; save it as UTF-8",
			report.Show(span.Text()))
	}
	return file, charset, whole
}

func detect(content []byte) Charset {
	for _, charset := range marked {
		if bytes.HasPrefix(content, []byte(charset.mark)) {
			return charset
		}
	}
	// A specification starts with an ASCII character, whose other byte in UTF-16 is zero.
	if len(content) >= 2 && len(content)%2 == 0 {
		switch {
		case content[0] != 0 && content[1] == 0:
			return Charset{name: "UTF-16", codec: utf16LE}
		case content[0] == 0 && content[1] != 0:
			return Charset{name: "UTF-16", codec: utf16BE}
		}
	}
	if utf8.Valid(content) {
		return Charset{name: "UTF-8"}
	}
	return windows1252
}

// decode also reports whether the text stands for all of the bytes.
func (c Charset) decode(content []byte) (string, bool) {
	body := content[len(c.mark):]
	if c.codec == nil {
		return strings.ToValidUTF8(string(body), string(utf8.RuneError)), utf8.Valid(body)
	}
	text, err := c.codec.NewDecoder().Bytes(body)
	if err != nil {
		return "", false
	}
	// Decoders replace what is invalid without a word, so only the way back shows a loss.
	again, err := c.Encode(text)
	return string(text), err == nil && bytes.Equal(again, content)
}

// Encode turns UTF-8 text into a file's bytes.
func (c Charset) Encode(text []byte) ([]byte, error) {
	if c.codec != nil {
		var err error
		text, err = c.codec.NewEncoder().Bytes(text)
		if err != nil {
			return nil, err
		}
	}
	return append([]byte(c.mark), text...), nil
}

func isReplacement(r rune) bool { return r == utf8.RuneError }

// first returns the span of the first character that matches, or else the start of the file.
func first(file *source.File, match func(rune) bool) source.Span {
	start := strings.IndexFunc(file.Text, match)
	if start < 0 {
		return source.Span{File: file}
	}
	_, size := utf8.DecodeRuneInString(file.Text[start:])
	return source.Span{File: file, Start: start, End: start + size}
}
