// Package declaremodel reads the .decl files of Declare4Py and RuM, and writes them as .comp source.
//
// The format has no quoting, so what a line means can depend on the others: a comma may be part of
// a declared activity's name, and a line may start with the name of a bound attribute. [Read]
// therefore goes over the lines three times: for the bound attributes, for the activities, and for
// the constraints.
package declaremodel

import (
	"strings"
	"unicode"

	"example.com/compc/lang/source"
)

// A Model is the activities and constraints of a file, in its order.
type Model struct {
	activities  []*activity
	constraints []constraint
	// closing has the comments that nothing follows.
	closing []string
}

type activity struct {
	name     string
	comments []string
	// line declares it, and is 0 if only constraints mention it.
	line int
}

type constraint struct {
	call
	// line is the constraint as it was written.
	line     string
	comments []string
	// conditional tells that it has data or time conditions, and omitted that it is left out for them.
	conditional, omitted bool
	activities           []*activity
}

// blank reports whether r shows nothing. That includes the byte-order mark of a file that was
// appended to another, and the end-of-file mark of DOS.
func blank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a' }

// unprintable reports whether r could end a line or steer a terminal.
func unprintable(r rune) bool { return r != '\t' && unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) }

// visible spells out what could end a line, steer a terminal or reorder text. It keeps tabs.
func visible(text string) string {
	parts := strings.Split(text, "\t")
	for i, part := range parts {
		parts[i] = source.Visible(part)
	}
	return strings.Join(parts, "\t")
}

// trim takes the blanks off both ends of a span.
func trim(s source.Span) source.Span {
	text := strings.TrimLeftFunc(s.Text(), blank)
	s.Start = s.End - len(text)
	s.End = s.Start + len(strings.TrimRightFunc(text, blank))
	return s
}

// before returns the trimmed part of a span that precedes an offset in its text.
func before(s source.Span, offset int) source.Span {
	s.End = s.Start + offset
	return trim(s)
}

// from returns the trimmed part of a span that starts at an offset in its text.
func from(s source.Span, offset int) source.Span {
	s.Start += offset
	return trim(s)
}
