package controller

import (
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/problem"
)

// A Builder makes a controller with a node for each point that is reached, whatever a point is.
type Builder[P comparable] struct {
	budget, scratch *budget.Budget
	reports         reports
	points          []P
	numbers         map[P]int
}

// NewBuilder returns a builder for one controller.
func NewBuilder[P comparable](b *budget.Budget) *Builder[P] {
	scratch := b.Scope()
	return &Builder[P]{budget: b, scratch: scratch, reports: reports{scratch, map[*model.Transition][]string{}}, numbers: map[P]int{}}
}

// Build returns the minimal controller. The function node makes its edges with Edge or Request.
func (c *Builder[P]) Build(start P, node func(P) Node) []Node {
	defer c.scratch.Close()
	var nodes []Node
	c.Edge("", start)
	for len(nodes) < len(c.points) {
		nodes = budget.Append(c.scratch, nodes, node(c.points[len(nodes)]))
	}
	return minimize(c.budget, c.scratch, nodes)
}

// Edge returns an edge to a point.
func (c *Builder[P]) Edge(report string, to P) Edge {
	c.scratch.Tick(4 * budget.Lookup)
	number, known := c.numbers[to]
	if !known {
		c.scratch.Reserve(2 * budget.MapEntry)
		number = len(c.points)
		c.points, c.numbers[to] = budget.Append(c.scratch, c.points, to), number
	}
	return Edge{Node: number, Report: report}
}

// Request returns the node that asks a member for a move, given the point after each outcome.
func (c *Builder[P]) Request(member *problem.Member, move *problem.Move, next func(outcome int) P) Node {
	return c.reports.request(member, move, func(outcome int) int { return c.Edge("", next(outcome)).Node })
}
