package layout

import "math"

const (
	placeSweeps = 400
	// placeWork bounds the moves of single vertices, so that a huge graph gets fewer sweeps.
	placeWork = 4_000_000
	nodeGap   = 26
	edgeGap   = 14
)

// place sets each vertex's x. Every edge pulls like a spring, and one layer at a time settles. As
// the sweeps go on, a spring that is nearly vertical pulls ever harder, which trades many slight
// bends for a few clear ones.
func place(layers [][]*vertex) {
	count := 0
	for _, layer := range layers {
		count += len(layer)
	}
	sweeps := max(4, min(placeSweeps, placeWork/count))
	for sweep := range sweeps {
		slack := 400 * math.Pow(0.001, float64(sweep)/float64(sweeps))
		for i := range layers {
			if sweep%2 == 1 {
				i = len(layers) - 1 - i
			}
			settle(layers[i], slack)
		}
	}
}

// straighten lines up runs of an edge's waypoints, as far as their neighbours leave room.
func straighten(layers [][]*vertex, chains [][]*vertex) {
	// One edge's move can make room for another.
	for range 4 {
		for _, chain := range chains {
			last := len(chain) - 1
			ends := []float64{port(chain[0], chain[1]).X, port(chain[last], chain[last-1]).X}
			for rest := chain[1:last]; len(rest) > 0; {
				run, low, high := longestRun(layers, rest)
				x := run[len(run)/2].x
				for _, end := range ends {
					if low <= end && end <= high && (last > 2 || math.Abs(end-x) < portGap) {
						x = end
					}
				}
				for _, v := range run {
					v.x = min(max(x, low), high)
				}
				rest = rest[len(run):]
			}
		}
	}
}

// longestRun returns the first waypoints, as many as can share an x, and the range of that x.
func longestRun(layers [][]*vertex, waypoints []*vertex) (run []*vertex, low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	for i, v := range waypoints {
		from, to, layer := low, high, layers[v.layer]
		if v.index > 0 {
			from = max(from, layer[v.index-1].x+separation(layer[v.index-1], v))
		}
		if v.index+1 < len(layer) {
			to = min(to, layer[v.index+1].x-separation(v, layer[v.index+1]))
		}
		// Rounding may leave a waypoint that is packed tight a hair less than no room.
		if i > 0 && from > to+1e-6 {
			return waypoints[:i], low, high
		}
		low, high = from, to
	}
	return waypoints, low, high
}

// alignLeft shifts everything to start at 0, and returns the width.
func alignLeft(layers [][]*vertex) (width float64) {
	left, right := math.Inf(1), math.Inf(-1)
	for _, layer := range layers {
		for _, v := range layer {
			left, right = min(left, v.x-v.left), max(right, v.x+v.right)
		}
	}
	for _, layer := range layers {
		for _, v := range layer {
			v.x -= left
		}
	}
	return right - left
}

// settle moves a layer's vertices to where the springs balance, keeping their order and distance.
// That is isotonic regression: vertices that would overlap join in a block, and move as one.
func settle(layer []*vertex, slack float64) {
	type block struct {
		first          int
		moment, weight float64
	}
	var blocks []block
	// offsets has each vertex's x when all are packed tight.
	offsets := make([]float64, len(layer))
	for i, v := range layer {
		if i > 0 {
			offsets[i] = offsets[i-1] + separation(layer[i-1], v)
		}
		target, weight := pull(v, slack)
		b := block{i, (target - offsets[i]) * weight, weight}
		for len(blocks) > 0 {
			last := blocks[len(blocks)-1]
			if last.moment/last.weight < b.moment/b.weight {
				break
			}
			b, blocks = block{last.first, last.moment + b.moment, last.weight + b.weight}, blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	for i, v := range layer {
		if len(blocks) > 1 && blocks[1].first == i {
			blocks = blocks[1:]
		}
		v.x = blocks[0].moment/blocks[0].weight + offsets[i]
	}
}

func separation(a, b *vertex) float64 {
	if a.node != nil || b.node != nil {
		return a.right + nodeGap + b.left
	}
	return a.right + edgeGap + b.left
}

// pull returns where a vertex's springs want it, and how strongly.
func pull(v *vertex, slack float64) (target, weight float64) {
	const inertia = 1e-6
	moment, weight := v.x*inertia, inertia
	for _, neighbours := range [][]*vertex{v.above, v.below} {
		for _, n := range neighbours {
			stiffness := 1 / (slack + math.Abs(n.x-v.x))
			if v.node == nil && n.node == nil {
				stiffness *= 4
			}
			moment, weight = moment+stiffness*n.x, weight+stiffness
		}
	}
	return moment / weight, weight
}
