package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

// chanceTarget is tighter than the cost's, since the cost reads the probability twice.
const chanceTarget = 2e-11

// A Chance is the greatest probability of reaching the goal, from the roots and from the states
// that optimal choices lead to.
type Chance struct {
	budget  *budget.Budget
	graph   *graph.Graph
	regions graph.Regions
	roots   []int32
	pool    *pool

	// The rest is unset if every root's probability is 0 or 1.
	quotient   *graph.Quotient
	estimate   *estimate
	candidates *graph.Graph // the choices of the quotient that floats cannot rule out
	exact      *exact
}

// SolveChance solves the first objective.
func SolveChance(b *budget.Budget, g *graph.Graph, regions graph.Regions, roots []int32) *Chance {
	c := &Chance{budget: b, graph: g, regions: regions, roots: roots, pool: newPool(b)}
	if !slices.ContainsFunc(roots, c.open) {
		return c
	}
	open := g.Filter(b, func(s int32, _ graph.Choice) bool { return c.open(s) })
	c.quotient = graph.Collapse(b, open, func(*graph.Label) bool { return true })
	p := problem{c.quotient.Graph, roots, true, regions.AlmostSure}
	if c.estimate = newEstimate(b, p, nil, chanceTarget); c.estimate != nil {
		for s := range c.estimate.x {
			c.estimate.x[s] = c.estimate.x[c.quotient.Leader(int32(s))]
		}
		p.graph = p.graph.Filter(b, func(s int32, choice graph.Choice) bool { return c.estimate.mayBeBest(s, choice, 0) })
	}
	c.candidates = p.graph
	c.exact = newExact(b, p, c.pool, func(int32) number { return zero })
	if c.estimate == nil || c.estimate.slack > maxSlack {
		c.MakeExact()
	}
	return c
}

// open reports whether the probability of s is strictly between 0 and 1.
func (c *Chance) open(s int32) bool { return c.regions.Possible[s] && !c.regions.AlmostSure[s] }

// MakeExact works out the probabilities as fractions.
func (c *Chance) MakeExact() {
	if c.exact != nil {
		c.exact.solve(c.roots)
	}
}

func (c *Chance) number(s int32) number {
	switch {
	case c.regions.AlmostSure[s]:
		return one
	case !c.regions.Possible[s]:
		return zero
	}
	return c.exact.x[c.quotient.Leader(s)]
}

// Bounds returns the probability of a root.
func (c *Chance) Bounds(s int32) Bounds {
	if n := c.number(s); n != unknown {
		return Bounds{c.pool.values[n], c.pool.values[n]}
	}
	bounds := around(c.estimate.x[s], c.estimate.slack)
	if certain := big.NewRat(1, 1); bounds.High.Cmp(certain) > 0 {
		bounds.High = certain
	}
	return bounds
}

// Near returns about the probability of a root.
func (c *Chance) Near(s int32) float64 {
	if c.open(s) && c.estimate != nil {
		return c.estimate.x[s]
	}
	x, _ := c.pool.values[c.number(s)].Float64()
	return x
}

// optimal returns the graph of exactly the choices that keep the greatest probability.
//
// No tolerance can decide this, as the smallest loss rules a choice out. But some choice is
// optimal, so where floats leave one candidate that is it. Fractions decide the other states.
func (c *Chance) optimal() *graph.Graph {
	b := c.budget
	if c.regions.Safe {
		return c.graph
	}
	if c.exact != nil {
		reached := c.candidates.Reachable(b, c.roots)
		c.exact.solve(slices.DeleteFunc(reached, func(s int32) bool { return !c.contested(s) }))
		budget.Free(b, reached)
	}
	g := c.graph.Filter(b, func(s int32, choice graph.Choice) bool {
		switch {
		case c.regions.AlmostSure[s]:
			return choice.Within(c.regions.AlmostSure)
		case c.exact == nil || !c.regions.Possible[s]:
			return false
		case c.estimate == nil:
			return c.number(s) != unknown
		}
		return c.mayBeBest(s, choice)
	})
	if c.exact != nil {
		c.decideTies(g)
	}
	return g
}

// mayBeBest makes the very test that the choice faced in the quotient, unless it stays within an
// end component and so is optimal.
func (c *Chance) mayBeBest(s int32, choice graph.Choice) bool {
	leader := c.quotient.Leader(s)
	leaves := slices.ContainsFunc(choice.Targets(), func(t int32) bool { return c.quotient.Leader(t) != leader })
	return c.estimate.x[leader] > 0 && (!leaves || c.estimate.mayBeBest(leader, choice, 0))
}

// contested reports whether the candidates of s differ in more than their cost.
func (c *Chance) contested(s int32) bool {
	g := c.candidates
	return g.Find(s, func(other graph.Choice) bool {
		first := g.At(s, 0)
		return !slices.Equal(first.Targets(), other.Targets()) || first.Label() != other.Label() &&
			!slices.EqualFunc(g.Labels[first.Label()].ExactProb, g.Labels[other.Label()].ExactProb,
				func(p, q *big.Rat) bool { return p.Cmp(q) == 0 })
	}) >= 0
}

// decideTies drops the choices of g that fractions show to lose some probability.
func (c *Chance) decideTies(g *graph.Graph) {
	var kept []int32
	for s := range int32(len(g.Rows)) {
		if !c.open(s) || c.number(s) == unknown {
			continue
		}
		kept = kept[:0]
		for _, choice := range g.Choices(s) {
			if q := c.exact.backup(c.quotient.Leader(s), choice, c.quotient.Leader); q == unknown || q == c.number(s) {
				kept = append(kept, choice...)
			}
		}
		if len(kept) < len(g.Rows[s]) {
			g.Rows[s] = budget.Append(c.budget, nil, kept...)
		}
	}
}
