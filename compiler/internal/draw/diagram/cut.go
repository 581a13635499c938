package diagram

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

const (
	// edgesPerNode bounds a picture's edges, for each node that it may have.
	edgesPerNode = 2
	// unknown is the target of an edge that leads beyond the graph.
	unknown = -1
)

// cut keeps the nodes nearest the start, within the bounds on nodes and edges, and puts the start
// first. The edges from a node to all that is left out lead to one Omitted node. The noun is
// what the note calls a node.
func (g *Graph) cut(start, maxNodes int, noun string) *Graph {
	outgoing := make([][]Edge, len(g.Nodes))
	for _, e := range g.Edges {
		outgoing[e.From] = append(outgoing[e.From], e)
	}
	kept, index := nearest(outgoing, start, maxNodes)
	result := &Graph{Title: g.Title, Legend: g.Legend, Nodes: each(kept, func(old int) Node { return g.Nodes[old] })}
	result.recut = func(maxNodes int) *Graph { return g.cut(start, maxNodes, noun) }
	for from, old := range kept {
		beyond := Edge{From: from, To: unknown, Uncertain: true}
		for _, e := range outgoing[old] {
			if to, ok := index[e.To]; ok {
				result.Edges = append(result.Edges, Edge{from, to, e.Labels, e.Uncertain, e.tall})
			} else {
				beyond = Edge{from, len(result.Nodes), append(beyond.Labels, e.Labels...), beyond.Uncertain && e.Uncertain, false}
			}
		}
		if beyond.To != unknown {
			result.Nodes = append(result.Nodes, Node{"after" + g.Nodes[old].Key, Omitted, Label{Text: "…"}})
			result.Edges = append(result.Edges, beyond)
		}
	}

	switch shown := result.count(); {
	case slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.To == unknown }):
		result.Note = fmt.Sprintf("Cut to the %s nearest the start.", english.Plural(shown, noun, ""))
	case shown < g.count():
		result.Note = fmt.Sprintf("Cut to the %d of %s %ss nearest the start.", shown, humanize.Comma(int64(g.count())), noun)
	case len(kept) < len(g.Nodes):
		result.Note = "Cut to the transitions nearest the start."
	}
	return result
}

func (g *Graph) smaller() Drawing {
	kept := 0
	for _, n := range g.Nodes {
		if n.Kind != Omitted {
			kept++
		}
	}
	return g.recut(max(1, kept*9/10))
}

// count returns the number of nodes that stand for a state or a step.
func (g *Graph) count() (count int) {
	for _, n := range g.Nodes {
		if n.Kind != Branch && n.Kind != Omitted {
			count++
		}
	}
	return count
}

// nearest lists nodes breadth first, and then those that cannot be reached, until a bound is met.
// It also returns each one's place in the list.
func nearest(outgoing [][]Edge, start, maxNodes int) (kept []int, index map[int]int) {
	index = map[int]int{}
	// incoming counts the edges from kept nodes.
	incoming := map[int]int{}
	edges, unreached := 0, 0
	for queue := []int{start}; len(kept) < min(maxNodes, len(outgoing)); queue = queue[1:] {
		if len(queue) == 0 {
			queue, unreached = []int{unreached}, unreached+1
		}
		node := queue[0]
		if _, ok := index[node]; ok {
			continue
		}
		edges += incoming[node]
		for _, e := range outgoing[node] {
			if _, ok := index[e.To]; ok {
				edges++
			} else if e.To != unknown {
				incoming[e.To]++
				queue = append(queue, e.To)
			}
		}
		if edges > edgesPerNode*maxNodes {
			break
		}
		index[node], kept = len(kept), append(kept, node)
	}
	return kept, index
}
