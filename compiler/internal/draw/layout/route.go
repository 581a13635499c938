package layout

import (
	"math"
	"slices"
)

const (
	minLayerGap = 18
	maxLayerGap = 110
)

// A band is the height that a layer takes.
type band struct{ top, bottom float64 }

func (b band) middle() float64 { return (b.top + b.bottom) / 2 }

// stack leaves more room between layers where edges have far to go sideways.
func stack(layers [][]*vertex) []band {
	bands := make([]band, len(layers))
	y := 0.0
	for i, layer := range layers {
		var height, shift float64
		for _, v := range layer {
			height = max(height, v.height)
			for _, n := range v.below {
				shift = max(shift, math.Abs(port(v, n).X-port(n, v).X))
			}
		}
		bands[i] = band{y, y + height}
		y += height + min(minLayerGap+shift/4, maxLayerGap)
	}
	return bands
}

// port returns where the edge to a neighbour meets a vertex. Y is the distance from the vertex's
// centre to its outline there.
func port(v, neighbour *vertex) Point {
	n := v.node
	if n == nil {
		return Point{v.x, 0}
	}
	side := v.below
	if neighbour.layer < v.layer {
		side = v.above
	}
	side = slices.SortedFunc(slices.Values(side), func(a, b *vertex) int { return a.index - b.index })
	at, last := float64(slices.Index(side, neighbour)), float64(len(side)-1)
	reach := max(0, n.Width-n.Radius) / 2
	if n.Width <= portGap {
		reach = 0
	}
	// Evenly around the centre, but straight to the neighbour if that is nearly the same.
	gap := min(2*portGap, 2*reach/max(1, last))
	offset := (at - last/2) * gap
	if straight := neighbour.x - v.x; math.Abs(straight) <= reach && math.Abs(straight-offset) <= max(gap-portGap, 0)/2 {
		offset = straight
	}
	intoCorner := max(0, math.Abs(offset)-(n.Width/2-n.Radius))
	return Point{v.x + offset, n.Height/2 - n.Radius + math.Sqrt(max(0, n.Radius*n.Radius-intoCorner*intoCorner))}
}

// route returns two points for each vertex of an edge: where it enters and where it leaves.
func route(chain []*vertex, bands []band) []Point {
	downward := chain[0].layer < chain[1].layer
	var path []Point
	for i, v := range chain {
		b, x := bands[v.layer], v.x
		enter, leave, forward := b.top, b.bottom, 1.0
		if !downward {
			enter, leave, forward = leave, enter, -1
		}
		switch {
		case b.top == b.bottom:
			// Nothing here is in the way, so one bend can span the layer.
			continue
		case i == 0:
			p := port(v, chain[1])
			x, enter = p.X, b.middle()+forward*p.Y
		case i == len(chain)-1:
			p := port(v, chain[i-1])
			x, leave = p.X, b.middle()-forward*p.Y
		}
		path = append(path, Point{x, enter}, Point{x, leave})
	}
	return path
}
