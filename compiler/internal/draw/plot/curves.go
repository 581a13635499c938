package plot

import (
	"fmt"
	"strings"

	"example.com/compc/compiler/internal/draw/svg"
)

const (
	curveLeft   = 100.0
	curveSpan   = plotWidth - curveLeft - 2*margin
	curveHeight = 170.0
	stripHeight = 16.0
	// maxDots is the most points that are marked on a curve.
	maxDots = 150
)

// curves draws a strip of verdicts and a panel for each series, over one constant.
func (c *sweepCanvas) curves() {
	cell := curveSpan / float64(len(c.Points))
	c.Text(curveLeft-8, c.y+12, flushed+" "+bold, "verdict")
	for i := range c.Points {
		c.rect(curveLeft+float64(i)*cell, c.y, cell, stripHeight, c.Points[i].ink(), c.tip(&c.Points[i]))
	}
	c.changes(c.y-3, stripHeight+6)
	c.y += stripHeight
	for _, series := range c.Series {
		c.Text(curveLeft, c.y+26, bold, shorten(series.Name))
		c.y += 36
		c.curve(series)
		c.y += curveHeight
	}
	c.bottomAxis(curveLeft, curveSpan, c.y)
	c.y += 36
}

func (c *sweepCanvas) changes(top, height float64) {
	for _, m := range marks {
		for i := range c.Points {
			if x := curveLeft + curveSpan*float64(i)/float64(len(c.Points)); len(m.axes(&c.Points[i])) > 0 {
				c.Line(x, top, x, top+height, m.attributes)
			}
		}
	}
}

func (c *sweepCanvas) curve(series Series) {
	s, bottom := newScale(series.Values), c.y+curveHeight
	c.grid(s, curveLeft, curveSpan, bottom, curveHeight)
	c.changes(c.y, curveHeight)
	var path, dots strings.Builder
	joined := false
	for i := range c.Points {
		v, ok := drawable(series.Values[i])
		x, y := curveLeft+curveSpan*(float64(i)+0.5)/float64(len(c.Points)), bottom-curveHeight*s.share(v)
		if ok && !joined {
			fmt.Fprintf(&path, "M%.2f %.2f", x, y)
		}
		joined = ok
		if !ok {
			continue
		}
		fmt.Fprintf(&path, "L%.2f %.2f", x, y)
		if len(c.Points) <= maxDots {
			fmt.Fprintf(&dots, `<circle cx="%.2f" cy="%.2f" r="3.5" fill="%s">%s</circle>`, x, y, c.Points[i].ink(), c.tip(&c.Points[i]))
		}
	}
	c.Printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.75" stroke-linecap="round" stroke-linejoin="round"/>%s`+"\n", &path, svg.Faint, &dots)
}
