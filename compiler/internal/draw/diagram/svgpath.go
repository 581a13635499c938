package diagram

import (
	"fmt"
	"math"
	"slices"

	"example.com/compc/compiler/internal/draw/layout"
)

// line draws a route of the layout as a smooth curve.
func (c *canvas) line(path []layout.Point, e Edge, arrow bool) {
	last := len(path) - 1
	tip, forward := path[last], math.Copysign(1, path[last].Y-path[0].Y)
	if arrow {
		// The curve must be upright where the arrowhead begins.
		path = slices.Clone(path)
		path[last].Y -= forward * arrowSize
		if forward*(path[last-1].Y-path[last].Y) > 0 {
			path[last-1] = path[last]
		}
	}
	data := fmt.Appendf(nil, "M%.1f %.1f", path[0].X, path[0].Y)
	for i := 1; i <= last; i++ {
		from, to := path[i-1], path[i]
		switch middle := (from.Y + to.Y) / 2; {
		case !upright(from, to):
			data = fmt.Appendf(data, "C%.1f %.1f %.1f %.1[2]f %.1[3]f %.1f", from.X, middle, to.X, to.Y)
		case i == last || !upright(to, path[i+1]):
			data = fmt.Appendf(data, "V%.1f", to.Y)
		}
	}
	c.stroke(string(data), e)
	if arrow {
		c.arrow(tip, layout.Point{Y: forward}, e)
	}
}

func upright(a, b layout.Point) bool { return math.Abs(a.X-b.X) < 0.01 }

// loop draws an edge from a node to itself, in the room on its right.
func (c *canvas) loop(n layout.Node, e Edge) {
	const rise = 8
	intoCorner := max(0, rise-(n.Height/2-n.Radius))
	right := n.Centre.X + n.Width/2
	x, y := right-n.Radius+math.Sqrt(n.Radius*n.Radius-intoCorner*intoCorner), n.Centre.Y
	c.stroke(fmt.Sprintf("M%.1f %.1fH%.1fa%d %[4]d 0 0 1 0 %dH%.1f", x, y-rise, right+loopReach-rise-2, rise, 2*rise, x+arrowSize), e)
	c.arrow(layout.Point{X: x, Y: y + rise}, layout.Point{X: -1}, e)
	c.label(layout.Point{X: right + loopReach + labelSize(e).Width/2, Y: y}, e)
}

func (c *canvas) stroke(data string, e Edge) {
	c.Printf(`<path class="line" d="%s" fill="none" stroke="%s" stroke-width="1.4"%s/>`, data, e.colour(), dashes(e.Uncertain))
}

// arrow draws an arrowhead that points along a unit vector.
func (c *canvas) arrow(tip, along layout.Point, e Edge) {
	const halfWidth = 3.8
	x, y := tip.X-along.X*arrowSize, tip.Y-along.Y*arrowSize
	dx, dy := along.Y*halfWidth, along.X*halfWidth
	c.Printf(`<path class="arrow" d="M%.1f %.1fL%.1f %.1f %.1f %.1fz" fill="%s"/>`, tip.X, tip.Y, x-dx, y+dy, x+dx, y-dy, e.colour())
}

func dashes(dashed bool) string {
	if dashed {
		return ` stroke-dasharray="5 3"`
	}
	return ""
}
