package mdp

import (
	"math/big"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

const costTarget = 1e-10

// A Total is the least expected total of an objective, among the proper policies.
//
// With V the greatest probability and C the least cost given success, the product Y = V·C satisfies
//
//	Y(s) = least over the choices that keep V of  V(s)·cost + Σ p·Y(t),
//
// which is the shortest-path problem under the conditioned probabilities p·V(t)/V(s), multiplied
// through by V(s). So a cost given success is a cost over all runs with the weights V.
type Total struct {
	stage
	graph *graph.Graph
}

// Total solves an objective in floats. A run stops in a state with no choices, and must be able to
// almost surely from every state. If given is set, the cost is given success: g must then have
// only choices that keep that probability, and a root that cannot succeed has no value.
func (s *Solver) Total(g *graph.Graph, objective int, given *Chance) *Total {
	c := &Total{stage: stage{solver: s}, graph: g}
	if given != nil && given.quotient != nil {
		c.given = given
	}
	if objective > 0 {
		g = g.Priced(s.Budget, func(label *graph.Label) *big.Rat { return label.Amount(objective) })
	}
	c.solve(problem{graph: g, roots: s.Roots}, hasFreeLabel(g))
	return c
}

func hasFreeLabel(g *graph.Graph) bool {
	for i := graph.Link + 1; i < len(g.Labels); i++ {
		if g.Labels[i].Free() {
			return true
		}
	}
	return false
}

func (c *Total) solve(p problem, hasFreeChoices bool) {
	c.quotient, c.problem = graph.Collapse(c.solver.Budget, p.graph), p
	c.problem.graph = c.quotient.Graph
	if hasFreeChoices {
		c.setCostlessAside()
	}
	c.solveInFloats(costTarget)
}

// setCostlessAside takes the states that can finish at no cost out of the problem. An iteration
// would only approach 0, and no relative bound holds of that. The quotient has no free end
// component, so free choices that stay among those states do finish.
func (c *Total) setCostlessAside() {
	b, g := c.solver.Budget, c.problem.graph
	costless := budget.Make[bool](b, len(g.Rows))
	defer budget.Free(b, costless)
	for s := range costless {
		costless[s] = c.problem.prized == nil || !c.problem.prized[s]
	}
	isFree := func(_ int32, choice graph.Choice) bool { return g.Labels[choice.Label()].Free() }
	g.Confine(b, costless, isFree)
	c.costless = g.Filter(b, func(s int32, choice graph.Choice) bool {
		return costless[s] && choice.Within(costless) && isFree(s, choice)
	})
	c.problem.graph = g.Filter(b, func(s int32, _ graph.Choice) bool { return !costless[s] })
}

// Bounds returns the cost from a root.
func (c *Total) Bounds(s int32) Bounds {
	switch {
	case c.isExact:
		cost := c.exact.pool.Rat(c.exact.x[s])
		if c.given != nil {
			cost.Quo(cost, c.given.Bounds(s).Low)
		}
		return point(cost)
	case c.estimate == nil:
		return Bounds{}
	}
	bounds := around(c.estimate.x[s], c.slack())
	if c.given != nil {
		// The quotient of two floats in range may be out of range.
		weight := new(big.Rat).SetFloat64(c.estimate.weight[s])
		bounds.Low.Quo(bounds.Low, weight)
		bounds.High.Quo(bounds.High, weight)
	}
	return bounds
}

// Near returns about the cost from a root, once the stage is tight. It may be infinite.
func (c *Total) Near(s int32) float64 {
	if c.estimate == nil {
		x, _ := c.Bounds(s).Low.Float64()
		return x
	}
	return c.estimate.x[s] / c.estimate.costWeight(s)
}

// Optimal returns the graph of exactly the choices that keep the least cost.
func (c *Total) Optimal() *graph.Graph {
	c.decideTies()
	return c.Candidates()
}

// Candidates is Optimal, but also has the choices that only fractions can rule out.
func (c *Total) Candidates() *graph.Graph {
	return &graph.Graph{Labels: c.graph.Labels, Rows: c.expand().Rows}
}

// Policy returns a proper policy whose cost is within the bounds. The stage must be estimated or
// exact.
func (c *Total) Policy() graph.Policy {
	isExact := c.isExact
	return c.quotient.Lift(c.solver.Budget, func(s int32) graph.Choice {
		switch {
		case len(c.problem.graph.Rows[s]) == 0:
			return firstChoice(c.costless, s)
		case isExact:
			return firstChoice(c.candidates, s)
		}
		return c.estimate.choice(s)
	})
}

func firstChoice(g *graph.Graph, s int32) graph.Choice {
	if g == nil || len(g.Rows[s]) == 0 {
		return nil
	}
	return g.At(s, 0)
}
