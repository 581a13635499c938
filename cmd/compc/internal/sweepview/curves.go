package sweepview

import (
	"fmt"
	"strings"

	"example.com/compc/compiler"
)

const (
	curveLeft   = 100.0
	curveSpan   = plotWidth - curveLeft - 2*margin
	curveHeight = 170.0
	stripHeight = 16.0
	// maxDots is the most points that are marked on a curve.
	maxDots = 150
)

// curves draws a strip of verdicts and a panel for each quantity, over one constant.
func (c *canvas) curves(points []compiler.SweepPoint) {
	cell := curveSpan / float64(len(points))
	c.text(curveLeft-8, c.y+12, `text-anchor="end" font-weight="bold"`, "verdict")
	for i := range points {
		c.rect(curveLeft+float64(i)*cell, c.y, cell, stripHeight, verdictInk(&points[i]), c.tip(&points[i]))
	}
	c.changes(points, c.y-3, stripHeight+6)
	c.y += stripHeight
	for _, q := range present(points) {
		c.text(curveLeft, c.y+26, `font-weight="bold"`, q.String())
		c.y += 36
		c.curve(q, points)
		c.y += curveHeight
	}
	c.bottomAxis(c.Axes[0], curveLeft, curveSpan, c.y)
	c.y += 36
}

func (c *canvas) changes(points []compiler.SweepPoint, top, height float64) {
	for i := range points {
		if x := curveLeft + curveSpan*float64(i)/float64(len(points)); len(points[i].Changes) > 0 {
			c.change(x, top, x, top+height)
		}
	}
}

func (c *canvas) curve(q quantity, points []compiler.SweepPoint) {
	s, bottom := newScale(q, points), c.y+curveHeight
	for step := range s.steps + 1 {
		y := bottom - curveHeight*float64(step)/float64(s.steps)
		c.line(curveLeft, y, curveLeft+curveSpan, y, gridInk)
		c.text(curveLeft-8, y+4, `text-anchor="end"`, s.label(step))
	}
	c.changes(points, c.y, curveHeight)
	var path, dots strings.Builder
	joined := false
	for i := range points {
		v, ok := q.value(&points[i])
		x, y := curveLeft+curveSpan*(float64(i)+0.5)/float64(len(points)), bottom-curveHeight*s.share(v)
		if ok && !joined {
			fmt.Fprintf(&path, "M%.2f %.2f", x, y)
		}
		if joined = ok; !ok {
			continue
		}
		fmt.Fprintf(&path, "L%.2f %.2f", x, y)
		if len(points) <= maxDots {
			fmt.Fprintf(&dots, `<circle cx="%.2f" cy="%.2f" r="3.5" fill="%s">%s</circle>`, x, y, verdictInk(&points[i]), c.tip(&points[i]))
		}
	}
	c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.75" stroke-linecap="round" stroke-linejoin="round"/>%s`, &path, faintInk, &dots)
}
