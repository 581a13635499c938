// Package source holds decoded source files and positions in them.
package source

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// A File is the decoded text of one file. It never changes once made.
type File struct {
	// Path is the name under which the file was opened.
	Path string
	// Text is UTF-8 with no byte-order mark. Its line ends are the file's own.
	Text string

	lineStarts []int
}

// NewFile indexes text, whose lines may end in LF, CRLF or CR.
func NewFile(path, text string) *File {
	starts := make([]int, 1, strings.Count(text, "\n")+1)
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			starts = append(starts, i+1)
		}
	}
	return &File{Path: path, Text: text, lineStarts: starts}
}

// A Position is a place as people count it: from 1, with columns in code points.
type Position struct {
	Line, Column int
}

// Position locates a byte offset.
func (f *File) Position(offset int) Position {
	offset = max(0, min(offset, len(f.Text)))
	line := sort.SearchInts(f.lineStarts, offset+1)
	return Position{line, utf8.RuneCountInString(f.Text[f.lineStarts[line-1]:offset]) + 1}
}

// LineCount returns the number of lines. A final line end starts an empty last line.
func (f *File) LineCount() int { return len(f.lineStarts) }

// Line returns the span of line n, counted from 1, without its line end.
func (f *File) Line(n int) Span {
	start, end := f.lineStarts[n-1], len(f.Text)
	if n < len(f.lineStarts) {
		end = f.lineStarts[n] - 1
		if end > start && f.Text[end-1] == '\r' {
			end--
		}
	}
	return Span{f, start, end}
}

// A Span is the bytes of File.Text from Start up to End. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// Position locates the start of the span. It is zero for the zero Span.
func (s Span) Position() Position {
	if s.File == nil {
		return Position{}
	}
	return s.File.Position(s.Start)
}

// Text returns the text that the span covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}
