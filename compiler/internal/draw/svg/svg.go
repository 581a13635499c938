// Package svg writes the pictures and plots. All text passes through it, and stays text.
package svg

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strings"

	"github.com/rivo/uniseg"

	"example.com/compc/lang/source"
)

// The colours that all drawings share.
const (
	Ink   = "#1f2937"
	Faint = "#5b6676"
	Paper = "#ffffff"
)

// A Canvas collects elements. Attributes are given as markup, and content as raw text.
type Canvas struct{ body bytes.Buffer }

// Printf writes markup. Any text in it must be escaped.
func (c *Canvas) Printf(format string, args ...any) {
	c.body.Write(fmt.Appendf(c.body.AvailableBuffer(), format, args...))
}

// Text writes a line of text.
func (c *Canvas) Text(x, y float64, attributes, content string) {
	c.Printf(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, Escape(content))
}

// Line draws a straight line.
func (c *Canvas) Line(x1, y1, x2, y2 float64, attributes string) {
	c.Printf(`<path d="M%.1f %.1fL%.1f %.1f" %s/>`+"\n", x1, y1, x2, y2, attributes)
}

// Document returns the drawing on white paper, as a file or as an element of an HTML page. The label
// is for those who cannot see it.
func (c *Canvas) Document(width, height float64, label, attributes string) []byte {
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img" aria-label="%[3]s" %s fill="%s">
<rect class="paper" width="100%%" height="100%%" rx="8" fill="%s"/>
%s</svg>
`, math.Ceil(width), math.Ceil(height), Escape(label), attributes, Ink, Paper, c.body.Bytes())
}

// Tooltip returns the element that shows lines of text under the pointer.
func Tooltip(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = Escape(line)
	}
	return "<title>" + strings.Join(escaped, "&#10;") + "</title>"
}

// Escape returns text as content, or as an attribute's value.
func Escape(text string) string { return html.EscapeString(source.Visible(text)) }

// Columns returns the width of text in a font of fixed width.
func Columns(text string) int { return uniseg.StringWidth(text) }

// Shorten returns visible text of a bounded width. It drops the middle, since names that belong
// together tend to differ at one end.
func Shorten(text string, columns int) string {
	text = source.Visible(text)
	total := Columns(text)
	if total <= columns {
		return text
	}
	var b strings.Builder
	head, at := columns*2/3, 0
	for clusters := uniseg.NewGraphemes(text); clusters.Next(); at += clusters.Width() {
		switch {
		case at+clusters.Width() <= head || at > total-(columns-head):
			b.WriteString(clusters.Str())
		case at <= head:
			b.WriteString("…")
		}
	}
	return b.String()
}
