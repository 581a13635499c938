// Package position converts between byte offsets and the protocol's positions. Nothing else in the
// server knows how the client counts columns.
package position

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"example.com/compc/lang/source"
)

// An Encoding is the unit in which the client counts columns.
type Encoding protocol.PositionEncodingKind

// The encodings.
const (
	UTF8  = Encoding(protocol.PositionEncodingKindUTF8)
	UTF16 = Encoding(protocol.PositionEncodingKindUTF16)
	UTF32 = Encoding(protocol.PositionEncodingKindUTF32)
)

// Choose returns the first encoding on offer that is known, or else the protocol's default.
func Choose(offered []protocol.PositionEncodingKind) Encoding {
	for _, kind := range offered {
		if e := Encoding(kind); e == UTF8 || e == UTF16 || e == UTF32 {
			return e
		}
	}
	return UTF16
}

// Width returns the columns that text takes.
func (e Encoding) Width(text string) int {
	switch e {
	case UTF8:
		return len(text)
	case UTF32:
		return utf8.RuneCountInString(text)
	}
	width := 0
	for _, r := range text {
		width += utf16.RuneLen(r)
	}
	return width
}

// Offset returns the offset of a position. One that lies inside a character, or past the end of its
// line or the file, is moved back.
func (e Encoding) Offset(file *source.File, p protocol.Position) int {
	if int64(p.Line) >= int64(file.LineCount()) {
		return len(file.Text)
	}
	line := file.Line(int(p.Line) + 1)
	offset, left := line.Start, int64(p.Character)
	for offset < line.End {
		_, size := utf8.DecodeRuneInString(file.Text[offset:line.End])
		left -= int64(e.Width(file.Text[offset : offset+size]))
		if left < 0 {
			break
		}
		offset += size
	}
	return offset
}

// Span returns the text that a range covers.
func (e Encoding) Span(file *source.File, r protocol.Range) source.Span {
	start, end := e.Offset(file, r.Start), e.Offset(file, r.End)
	return source.Span{File: file, Start: min(start, end), End: max(start, end)}
}

// Apply returns text after a change.
func (e Encoding) Apply(text string, change protocol.TextDocumentContentChangeEvent) string {
	switch change := change.(type) {
	case *protocol.TextDocumentContentChangePartial:
		span := e.Span(source.NewFile("", text), change.Range)
		return text[:span.Start] + change.Text + text[span.End:]
	case *protocol.TextDocumentContentChangeWholeDocument:
		return change.Text
	}
	return text
}

// BlankMark replaces a leading byte-order mark with spaces of its width. Decoding would drop the
// mark, and so shift the columns of the first line.
func (e Encoding) BlankMark(text string) string {
	const mark = "\ufeff"
	if rest, ok := strings.CutPrefix(text, mark); ok {
		return strings.Repeat(" ", e.Width(mark)) + rest
	}
	return text
}

// A Mapper turns offsets into positions. It counts on from its last answer, so that many places on
// one long line take linear time. It is for one goroutine.
type Mapper struct {
	Encoding Encoding

	line   source.Span
	offset int
	last   protocol.Position
}

// Position returns the position of an offset.
func (m *Mapper) Position(file *source.File, offset int) protocol.Position {
	if file != m.line.File || offset < m.line.Start || offset > m.line.End {
		n := sort.Search(file.LineCount(), func(i int) bool { return file.Line(i+1).Start > offset })
		m.line, m.last = file.Line(n), protocol.Position{Line: uint32(n - 1)}
		m.offset, offset = m.line.Start, min(offset, m.line.End)
	}
	if offset >= m.offset {
		m.last.Character += uint32(m.Encoding.Width(file.Text[m.offset:offset]))
	} else {
		m.last.Character -= uint32(m.Encoding.Width(file.Text[offset:m.offset]))
	}
	m.offset = offset
	return m.last
}

// Range returns the range of a span. That of the zero span is the start of a file.
func (m *Mapper) Range(span source.Span) protocol.Range {
	if span.File == nil {
		return protocol.Range{}
	}
	return protocol.Range{Start: m.Position(span.File, span.Start), End: m.Position(span.File, span.End)}
}
