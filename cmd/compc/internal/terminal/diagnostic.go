package terminal

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

const (
	// pipedWidth bounds source lines where no terminal does.
	pipedWidth = 160
	minExcerpt = 20
	tab        = "    "
	ellipsis   = "…"
)

// Diagnostic writes a diagnostic with its source line, notes and fixes. The first line has the
// form "file:line:column: severity: message", which editors know how to follow.
func (p *Printer) Diagnostic(d diag.Diagnostic) {
	style := Info
	switch d.Severity {
	case diag.Error:
		style = Bad
	case diag.Warning:
		style = Caution
	case diag.Hint:
	}
	p.Printf("%s %s %s %s\n", p.Paint(Strong, Place(d.Span)+":"), p.Paint(style, string(d.Severity)+":"),
		p.Paint(Strong, d.Message), p.Paint(Faint, "["+d.Code+"]"))
	p.Excerpt(d.Span, style)
	for _, note := range d.Notes {
		place := ""
		if note.Span.File != nil {
			place = " " + p.Paint(Faint, "("+Place(note.Span)+")")
		}
		p.Printf("  %s %s%s\n", p.Paint(Info, "note:"), Safe(note.Message), place)
		p.Excerpt(note.Span, Info)
	}
	for _, fix := range d.Fixes {
		p.Printf("  %s %s\n", p.Paint(Good, "fix:"), Safe(fix.Title))
	}
}

// Place names where a span starts, as "file:line:column" or as much of that as there is.
func Place(span source.Span) string {
	switch {
	case span.File == nil:
		return "compc"
	case span.File.Text == "":
		return span.File.Path
	default:
		at := span.Position()
		return fmt.Sprintf("%s:%d:%d", span.File.Path, at.Line, at.Column)
	}
}

// Excerpt writes the line on which a span starts, with a marker under the span. A long line is cut
// to the part around the span's start.
func (p *Printer) Excerpt(span source.Span, style Style) {
	if span.File == nil || span.File.Text == "" {
		return
	}
	number := span.Position().Line
	line, text := span.File.Line(number), span.File.Text
	start := min(span.Start, line.End)
	end := max(start, min(span.End, line.End))

	label := fmt.Sprintf("%4s", strconv.Itoa(number))
	room := pipedWidth
	if p.Interactive() {
		room = p.width()
	}
	room = max(minExcerpt, room-len(label)-4)

	// No character that takes a cell needs more bytes than this, so huge lines cost nothing.
	reach := room * 32
	before := display(text[runeStart(text, max(line.Start, start-reach)):start])
	marked := display(text[start:runeStart(text, min(end, start+reach))])
	after := display(text[end:runeStart(text, min(line.End, end+reach))])
	before = keepEnd(before, max(room/2, room-uniseg.StringWidth(marked+after)))
	indent := uniseg.StringWidth(before)
	rest := keepStart(marked+after, room-indent)
	marker := strings.Repeat("^", max(1, min(uniseg.StringWidth(marked), uniseg.StringWidth(rest))))

	p.Printf("%s %s%s\n", p.Paint(Faint, label+" │"), before, rest)
	p.Printf("%s %*s%s\n", p.Paint(Faint, strings.Repeat(" ", len(label))+" │"), indent, "", p.Paint(style, marker))
}

func runeStart(text string, offset int) int {
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}

func display(text string) string { return Safe(strings.ReplaceAll(text, "\t", tab)) }

// keepStart cuts the end off text that is wider than width cells.
func keepStart(text string, width int) string {
	if uniseg.StringWidth(text) <= width {
		return text
	}
	rest := text
	for used := 1; ; {
		_, next, cells, _ := uniseg.FirstGraphemeClusterInString(rest, -1)
		used += cells
		if used > width {
			return text[:len(text)-len(rest)] + ellipsis
		}
		rest = next
	}
}

// keepEnd cuts the start off text that is wider than width cells.
func keepEnd(text string, width int) string {
	excess := uniseg.StringWidth(text) - width
	if excess <= 0 {
		return text
	}
	for excess >= 0 && text != "" {
		var cells int
		_, text, cells, _ = uniseg.FirstGraphemeClusterInString(text, -1)
		excess -= cells
	}
	return ellipsis + text
}
