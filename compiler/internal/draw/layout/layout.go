// Package layout places a directed graph in layers, from top to bottom, by Sugiyama's method.
//
// Edges that close a cycle are turned round, and each node gets a rank (rank.go). Nodes take the
// even layers. An edge has a waypoint in each layer that it passes, and the one next to its source
// is as large as its label. Each layer is ordered to avoid crossings (order.go) and spaced to keep
// edges straight (place.go). An edge runs straight through a layer and bends only between layers
// (route.go), so it never touches another node or label.
//
// Graphviz does this better, but its Go port compiles WebAssembly whenever a program starts.
package layout

// A Point has Y growing downward.
type Point struct{ X, Y float64 }

// A Size is that of a box.
type Size struct{ Width, Height float64 }

// A Node is a box with round corners.
type Node struct {
	Size
	Radius float64
	// Aside is room to keep free on its right.
	Aside Size
	// Centre is set by Arrange.
	Centre Point
}

// An Edge joins two different nodes, by index.
type Edge struct {
	From, To int
	Label    Size
	// Path and LabelCentre are set by Arrange. The path leads from one outline to the other, and is
	// vertical at each of its points. Points 2i and 2i+1 are above each other.
	Path        []Point
	LabelCentre Point
}

// A vertex is a node or a waypoint.
type vertex struct {
	// node is nil in a waypoint.
	node                *Node
	layer, index        int
	left, right, height float64
	x                   float64
	above, below        []*vertex
}

// portGap is the least distance between the ends of two edges on a node.
const portGap = 14

// Arrange places the nodes, with the first on top, and routes the edges. It widens a node that has
// no room for its edges, unless it is a mere dot. The result fills a box with a corner at the origin.
func Arrange(nodes []Node, edges []Edge) Size {
	if len(nodes) == 0 {
		return Size{}
	}
	rank := ranks(len(nodes), edges)
	vertices := make([]*vertex, len(nodes))
	for i := range nodes {
		vertices[i] = &vertex{node: &nodes[i], layer: 2 * rank[i]}
	}
	chains := make([][]*vertex, len(edges))
	for i, e := range edges {
		chains[i] = connect(vertices[e.From], vertices[e.To], e.Label)
	}
	for _, v := range vertices {
		n := v.node
		if ports := max(len(v.above), len(v.below)); n.Width > portGap {
			n.Width = max(n.Width, portGap*float64(ports-1)+n.Radius)
		}
		v.left, v.right, v.height = n.Width/2, n.Width/2+n.Aside.Width, max(n.Height, n.Aside.Height)
	}
	layers := order(vertices)
	place(layers)
	straighten(layers, chains)
	width := alignLeft(layers)
	bands := stack(layers)
	for _, v := range vertices {
		v.node.Centre = Point{v.x, bands[v.layer].middle()}
	}
	for i, chain := range chains {
		edges[i].Path = route(chain, bands)
		edges[i].LabelCentre = Point{chain[1].x, bands[chain[1].layer].middle()}
	}
	return Size{width, bands[len(bands)-1].bottom}
}

// connect returns an edge's vertices, from its source to its target.
func connect(from, to *vertex, label Size) []*vertex {
	step := 1
	if to.layer < from.layer {
		step = -1
	}
	chain := []*vertex{from}
	for layer := from.layer + step; layer != to.layer; layer += step {
		chain = append(chain, &vertex{layer: layer})
	}
	chain = append(chain, to)
	chain[1].left, chain[1].right, chain[1].height = label.Width/2, label.Width/2, label.Height
	for i := 1; i < len(chain); i++ {
		upper, lower := chain[i-1], chain[i]
		if step < 0 {
			upper, lower = lower, upper
		}
		upper.below, lower.above = append(upper.below, lower), append(lower.above, upper)
	}
	return chain
}
