package layout

import (
	"math"
	"math/rand/v2"
	"testing"
)

const tolerance = 0.01

type rectangle struct{ left, top, right, bottom float64 }

func around(centre Point, size Size) rectangle {
	return rectangle{centre.X - size.Width/2, centre.Y - size.Height/2, centre.X + size.Width/2, centre.Y + size.Height/2}
}

func spanning(a, b Point) rectangle {
	return rectangle{min(a.X, b.X), min(a.Y, b.Y), max(a.X, b.X), max(a.Y, b.Y)}
}

func (a rectangle) overlaps(b rectangle) bool {
	return a.left < b.right-tolerance && b.left < a.right-tolerance && a.top < b.bottom-tolerance && b.top < a.bottom-tolerance
}

func (a rectangle) holds(b rectangle) bool {
	return a.left <= b.left+tolerance && b.right <= a.right+tolerance && a.top <= b.top+tolerance && b.bottom <= a.bottom+tolerance
}

func randomGraph(random *rand.Rand) (nodes []Node, edges []Edge) {
	sometimes := func() Size {
		if random.IntN(2) == 0 {
			return Size{}
		}
		return Size{10 + 100*random.Float64(), 10 + 80*random.Float64()}
	}
	for range 1 + random.IntN(14) {
		nodes = append(nodes, Node{Size: Size{36 + 100*random.Float64(), 36}, Radius: 18, Aside: sometimes()})
	}
	for range random.IntN(3 * len(nodes)) {
		if from, to := random.IntN(len(nodes)), random.IntN(len(nodes)); from != to {
			edges = append(edges, Edge{From: from, To: to, Label: sometimes()})
		}
	}
	return nodes, edges
}

func TestNothingOverlaps(t *testing.T) {
	for seed := range uint64(200) {
		nodes, edges := randomGraph(rand.New(rand.NewPCG(seed, 0)))
		size := Arrange(nodes, edges)
		// The nodes come first, then the edges' labels, then the room beside the nodes.
		var boxes []rectangle
		for _, n := range nodes {
			boxes = append(boxes, around(n.Centre, n.Size))
		}
		for _, e := range edges {
			boxes = append(boxes, around(e.LabelCentre, e.Label))
		}
		for _, n := range nodes {
			boxes = append(boxes, around(Point{n.Centre.X + (n.Width+n.Aside.Width)/2, n.Centre.Y}, n.Aside))
		}
		for i, a := range boxes {
			if !spanning(Point{}, Point{size.Width, size.Height}).holds(a) {
				t.Fatalf("seed %d: %v is outside %v", seed, a, size)
			}
			for _, b := range boxes[:i] {
				if a.overlaps(b) {
					t.Fatalf("seed %d: %v overlaps %v", seed, a, b)
				}
			}
		}
		for i, e := range edges {
			first, last := e.Path[0], e.Path[len(e.Path)-1]
			if !boxes[e.From].holds(spanning(first, first)) || !boxes[e.To].holds(spanning(last, last)) {
				t.Fatalf("seed %d: edge %d does not join its nodes", seed, i)
			}
			for step := range len(e.Path) - 1 {
				for j, box := range boxes {
					if j != e.From && j != e.To && j != len(nodes)+i && box.left < box.right && box.overlaps(spanning(e.Path[step], e.Path[step+1])) {
						t.Fatalf("seed %d: edge %d runs through %v", seed, i, box)
					}
				}
			}
		}
	}
}

func TestChainIsStraight(t *testing.T) {
	nodes := []Node{{Size: Size{40, 30}}, {Size: Size{200, 30}}, {Size: Size{70, 30}, Aside: Size{90, 15}}}
	Arrange(nodes, []Edge{{From: 0, To: 1}, {From: 1, To: 2, Label: Size{300, 15}}})
	for i, n := range nodes[1:] {
		if before := nodes[i].Centre; math.Abs(n.Centre.X-before.X) > tolerance || n.Centre.Y <= before.Y {
			t.Errorf("%v is not right below %v", n.Centre, before)
		}
	}
}

func TestCrossingIsUndone(t *testing.T) {
	nodes := make([]Node, 5)
	// Depth first, node 3 comes before node 4, which crosses two edges.
	Arrange(nodes, []Edge{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 3}, {From: 1, To: 4}, {From: 2, To: 3}})
	if (nodes[1].Centre.X < nodes[2].Centre.X) != (nodes[4].Centre.X < nodes[3].Centre.X) {
		t.Errorf("edges cross in %v", nodes)
	}
}
