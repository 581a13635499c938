// Package plot draws the results of sweeps and trade-offs as SVG.
package plot

import (
	"math"

	"example.com/compc/compiler/internal/draw/svg"
)

// The measures of a plot, in pixels.
const (
	plotWidth = 900.0
	margin    = 24.0
	// letterWidth is a generous guess, as the reader's browser picks the font.
	letterWidth = 7.5
	maxLetters  = 40
)

const (
	gridLine = `stroke="#e3e6ea"`
	tickLine = `stroke="` + svg.Faint + `"`
	bold     = `font-weight="bold"`
	centred  = `text-anchor="middle"`
	flushed  = `text-anchor="end"`
)

// A canvas is a plot that grows downward.
type canvas struct {
	svg.Canvas
	// y is where the next part goes.
	y float64
}

func (c *canvas) document(label string) []byte {
	return c.Document(plotWidth, c.y, label, `font-family="sans-serif" font-size="12"`)
}

func (c *canvas) title(text string) { c.Text(margin, c.y+14, `font-size="18" `+bold, text) }

func (c *canvas) rect(x, y, w, h float64, colour, tip string) {
	const overlap = 0.01 // Rounding must not leave a seam between neighbours.
	w, h = w+overlap, h+overlap
	c.Printf(`<rect x="%.3f" y="%.3f" width="%.3f" height="%.3f" fill="%s" shape-rendering="crispEdges">%s</rect>`+"\n", x, y, w, h, colour, tip)
}

// grid draws and labels the steps of an upright scale.
func (c *canvas) grid(s scale, left, span, bottom, height float64) {
	for step := range s.steps + 1 {
		y := bottom - height*float64(step)/float64(s.steps)
		c.Line(left, y, left+span, y, gridLine)
		c.Text(left-8, y+4, flushed, s.label(step))
	}
}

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

func width(text string) float64 { return letterWidth * float64(svg.Columns(text)) }

func shorten(text string) string { return svg.Shorten(text, maxLetters) }
