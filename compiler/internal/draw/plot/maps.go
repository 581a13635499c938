package plot

import (
	"fmt"
	"math"
)

const (
	mapHeight  = 240.0
	mapGap     = 28.0
	barShades  = 64
	mapsPerRow = 3
	// noValue fills a cell that lacks the value.
	noValue = "#f3f4f6"
)

// shades run from light to dark, and are all light enough to show a change's mark.
var shades = [][3]float64{{255, 250, 205}, {160, 218, 184}, {70, 170, 200}, {70, 100, 200}}

func shade(share float64) string {
	at := share * float64(len(shades)-1)
	i := min(int(at), len(shades)-2)
	mix := func(channel int) int {
		return int(math.Round(shades[i][channel] + (at-float64(i))*(shades[i+1][channel]-shades[i][channel])))
	}
	return fmt.Sprintf("#%02x%02x%02x", mix(0), mix(1), mix(2))
}

// maps draws the verdict and each series side by side, with the first constant running across and
// the second upward.
func (c *sweepCanvas) maps() {
	count := len(c.Series) + 1
	first := margin + 28 + c.axes[1].labelWidth()
	span := (plotWidth-first-margin)/float64(min(count, mapsPerRow)) - mapGap
	var top float64
	for i := range count {
		if i%mapsPerRow == 0 {
			top = c.y + 22
			c.leftAxis(first, top)
			c.y = top + mapHeight + 86
		}
		left := first + float64(i%mapsPerRow)*(span+mapGap)
		if i == 0 {
			c.cells("verdict", left, top, span, func(point int) string { return c.Points[point].ink() })
			continue
		}
		series := c.Series[i-1]
		s := newScale(series.Values)
		c.cells(series.Name, left, top, span, func(point int) string {
			if v, ok := drawable(series.Values[point]); ok {
				return shade(s.share(v))
			}
			return noValue
		})
		c.bar(s, left, top+mapHeight+50, span)
	}
}

func (c *sweepCanvas) leftAxis(left, top float64) {
	axis := c.axes[1]
	cell := mapHeight / float64(len(axis.Labels))
	for i := 0; i < len(axis.Labels); i += stride(cell, 20) {
		y := top + mapHeight - (float64(i)+0.5)*cell
		c.Line(left-4, y, left, y, tickLine)
		c.Text(left-7, y+4, flushed, shorten(axis.Labels[i]))
	}
	c.Text(-top-mapHeight/2, margin+10, `transform="rotate(-90)" `+centred+" "+bold, shorten(axis.Name))
}

func (c *sweepCanvas) cells(title string, left, top, span float64, colour func(point int) string) {
	c.Text(left, top-9, bold, shorten(title))
	w, h := span/float64(len(c.axes[0].Labels)), mapHeight/float64(len(c.axes[1].Labels))
	corner := func(p *Point) (x, y float64) {
		return left + float64(p.At[0])*w, top + mapHeight - float64(p.At[1]+1)*h
	}
	for i := range c.Points {
		x, y := corner(&c.Points[i])
		c.rect(x, y, w, h, colour(i), c.tip(&c.Points[i]))
	}
	for _, m := range marks {
		for i := range c.Points {
			x, y := corner(&c.Points[i])
			for _, axis := range m.axes(&c.Points[i]) {
				if axis == 0 {
					c.Line(x, y, x, y+h, m.attributes)
				} else {
					c.Line(x, y+h, x+w, y+h, m.attributes)
				}
			}
		}
	}
	c.bottomAxis(left, span, top+mapHeight)
}

// bar shows what the shades stand for.
func (c *canvas) bar(s scale, left, top, span float64) {
	for i := range barShades {
		c.rect(left+span*float64(i)/barShades, top, span/barShades, 10, shade(float64(i)/(barShades-1)), "")
	}
	c.Text(left, top+24, "", s.label(0))
	c.Text(left+span, top+24, flushed, s.label(s.steps))
}
