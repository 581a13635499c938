package sweepview

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// The measures of a plot, in pixels.
const (
	plotWidth = 900.0
	margin    = 24.0
	// letterWidth is a generous guess, as the reader's browser picks the font.
	letterWidth = 7.5
	maxLetters  = 40
)

// maxTips is the most points that get a tooltip each.
const maxTips = 2500

const (
	ink      = "#1f2328"
	faintInk = "#59636e"
	gridInk  = "#e3e6ea"
)

// verdictInks are from the palette of Okabe and Ito, which the colour-blind can tell apart.
var verdictInks = []struct{ verdict, colour string }{
	{model.Realizable.String(), "#009e73"},
	{model.AlmostSure.String(), "#56b4e9"},
	{model.Possible.String(), "#e69f00"},
	{model.Impossible.String(), "#d55e00"},
	{model.Unknown.String(), "#999999"},
	{invalid, "#dddddd"},
}

func verdictInk(p *compiler.SweepPoint) string {
	for _, entry := range verdictInks {
		if entry.verdict == verdict(p) {
			return entry.colour
		}
	}
	return faintInk
}

// A canvas is an SVG that grows downward.
type canvas struct {
	Results
	body bytes.Buffer
	// y is where the next part goes.
	y float64
}

// SVG plots each task: as curves over one constant, or as maps over two. It takes no more axes.
func (r Results) SVG() []byte {
	c := &canvas{Results: r, y: margin}
	for _, points := range r.tasks() {
		c.heading(points)
		if len(r.Axes) == 1 {
			c.curves(points)
		} else {
			c.maps(points)
		}
		c.y += margin
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" font-family="sans-serif" font-size="12" fill="%[3]s">
<rect width="100%%" height="100%%" fill="#ffffff"/>
%[4]s</svg>
`, plotWidth, math.Ceil(c.y), ink, c.body.Bytes())
}

// heading draws the task's name and the legend.
func (c *canvas) heading(points []compiler.SweepPoint) {
	title := shorten(points[0].Name)
	if slices.ContainsFunc(points, func(p compiler.SweepPoint) bool { return p.LowerBound }) {
		title += " (lower bounds)"
	}
	c.text(margin, c.y+14, `font-size="18" font-weight="bold"`, title)
	x, y := margin, c.y+40
	for _, entry := range verdictInks {
		if slices.ContainsFunc(points, func(p compiler.SweepPoint) bool { return verdict(&p) == entry.verdict }) {
			c.rect(x, y-11, 12, 12, entry.colour, "")
			c.text(x+17, y, "", entry.verdict)
			x += 32 + width(entry.verdict)
		}
	}
	if slices.ContainsFunc(points, func(p compiler.SweepPoint) bool { return len(p.Changes) > 0 }) {
		c.change(x, y-5, x+22, y-5)
		c.text(x+28, y, "", "the verdict changes")
	}
	c.y = y + 20
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.body, format+"\n", args...) }

func (c *canvas) text(x, y float64, attributes, content string) {
	c.printf(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, escape(content))
}

func (c *canvas) rect(x, y, w, h float64, colour, tip string) {
	const overlap = 0.01 // Rounding must not leave a seam between neighbours.
	w, h = w+overlap, h+overlap
	c.printf(`<rect x="%.3f" y="%.3f" width="%.3f" height="%.3f" fill="%s" shape-rendering="crispEdges">%s</rect>`, x, y, w, h, colour, tip)
}

func (c *canvas) line(x1, y1, x2, y2 float64, colour string) {
	c.printf(`<path d="M%.1f %.1fL%.1f %.1f" stroke="%s"/>`, x1, y1, x2, y2, colour)
}

// change marks where the verdict changes.
func (c *canvas) change(x1, y1, x2, y2 float64) {
	c.printf(`<path class="change" d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="2" stroke-dasharray="5 3"/>`, x1, y1, x2, y2, ink)
}

// tip returns the element that shows a point's answer under the pointer.
func (c *canvas) tip(p *compiler.SweepPoint) string {
	if len(c.Points) > maxTips {
		return ""
	}
	parts := []string{c.Place(p) + ": " + verdict(p)}
	for _, q := range quantities {
		if number := q.number(p); number != "" {
			parts = append(parts, q.String()+" "+number)
		}
	}
	if note := trouble(p); note != "" {
		parts = append(parts, note)
	}
	return "<title>" + escape(strings.Join(parts, " · ")) + "</title>"
}

// bottomAxis labels cells of equal width that fill a span, and names their constant.
func (c *canvas) bottomAxis(axis compiler.Axis, left, span, y float64) {
	cell := span / float64(len(axis.Values))
	for i := 0; i < len(axis.Values); i += stride(cell, labelWidth(axis)+14) {
		x := left + (float64(i)+0.5)*cell
		c.line(x, y, x, y+4, faintInk)
		c.text(x, y+17, `text-anchor="middle"`, label(axis.Values[i]))
	}
	c.text(left+span/2, y+36, `text-anchor="middle" font-weight="bold"`, shorten(axis.Name))
}

// stride returns a round number of cells that has room for a label.
func stride(cell, room float64) int { return int(roundUp(max(1, room/cell))) }

// roundUp rounds up to 1, 2 or 5 times a power of ten.
func roundUp(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// label returns a setting's text, or its first digits if that is very long.
func label(s compiler.Setting) string {
	if number, err := s.Number.Float64(); len(s.Text) > 16 && err == nil {
		return "≈" + strconv.FormatFloat(number, 'g', 10, 64)
	}
	return shorten(s.Text)
}

func labelWidth(axis compiler.Axis) float64 {
	widest := 0.0
	for _, value := range axis.Values {
		widest = max(widest, width(label(value)))
	}
	return widest
}

func width(text string) float64 { return letterWidth * float64(uniseg.StringWidth(text)) }

func shorten(text string) string {
	if letters := []rune(text); len(letters) > maxLetters {
		return string(letters[:maxLetters-1]) + "…"
	}
	return text
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(terminal.Safe(text))) // A builder cannot fail.
	return escaped.String()
}
