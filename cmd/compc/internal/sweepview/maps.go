package sweepview

import (
	"fmt"
	"math"

	"example.com/compc/compiler"
)

const (
	mapHeight = 240.0
	mapGap    = 28.0
	barShades = 64
	// noValue fills a cell that lacks the quantity.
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

// maps draws the verdict and each quantity side by side, with the first constant running across
// and the second upward.
func (c *canvas) maps(points []compiler.SweepPoint) {
	shown, up := present(points), c.Axes[1]
	left, top := margin+28+labelWidth(up), c.y+22
	span := (plotWidth-left-margin)/float64(len(shown)+1) - mapGap

	cell := mapHeight / float64(len(up.Values))
	for i := 0; i < len(up.Values); i += stride(cell, 20) {
		y := top + mapHeight - (float64(i)+0.5)*cell
		c.line(left-4, y, left, y, faintInk)
		c.text(left-7, y+4, `text-anchor="end"`, label(up.Values[i]))
	}
	c.text(-top-mapHeight/2, margin+10, `transform="rotate(-90)" text-anchor="middle" font-weight="bold"`, shorten(up.Name))

	c.cells(points, "verdict", left, top, span, verdictInk)
	for _, q := range shown {
		left += span + mapGap
		s := newScale(q, points)
		c.cells(points, q.String(), left, top, span, func(p *compiler.SweepPoint) string {
			if v, ok := q.value(p); ok {
				return shade(s.share(v))
			}
			return noValue
		})
		c.bar(s, left, top+mapHeight+50, span)
	}
	c.y = top + mapHeight + 76
}

func (c *canvas) cells(points []compiler.SweepPoint, title string, left, top, span float64, colour func(*compiler.SweepPoint) string) {
	c.text(left, top-9, `font-weight="bold"`, title)
	w, h := span/float64(len(c.Axes[0].Values)), mapHeight/float64(len(c.Axes[1].Values))
	corner := func(p *compiler.SweepPoint) (x, y float64) {
		return left + float64(p.At[0])*w, top + mapHeight - float64(p.At[1]+1)*h
	}
	for i := range points {
		x, y := corner(&points[i])
		c.rect(x, y, w, h, colour(&points[i]), c.tip(&points[i]))
	}
	for i := range points {
		x, y := corner(&points[i])
		for _, change := range points[i].Changes {
			if change.Axis == 0 {
				c.change(x, y, x, y+h)
			} else {
				c.change(x, y+h, x+w, y+h)
			}
		}
	}
	c.bottomAxis(c.Axes[0], left, span, top+mapHeight)
}

// bar shows what the shades stand for.
func (c *canvas) bar(s scale, left, top, span float64) {
	for i := range barShades {
		c.rect(left+span*float64(i)/barShades, top, span/barShades, 10, shade(float64(i)/(barShades-1)), "")
	}
	c.text(left, top+24, "", s.label(0))
	c.text(left+span, top+24, `text-anchor="end"`, s.label(s.steps))
}
