package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

const (
	// chanceTarget is tighter than the cost's, since the cost reads the probability twice.
	chanceTarget = 2e-11
	// Above nearCertain, the probability of failure has at least two more digits to tell ties by.
	nearCertain = 0.99
)

// A Chance is the greatest probability of reaching the goal.
type Chance struct {
	stage   // has only its solver if every root's probability is 0 or 1
	graph   *graph.Graph
	regions graph.Regions
	optimal *graph.Graph
	// failure is nil, or has the probability of failure of some states, and 0 for the rest.
	failure *estimate
}

// Chance solves the probability in floats.
func (s *Solver) Chance(g *graph.Graph, regions graph.Regions) *Chance {
	b, c := s.Budget, &Chance{stage: stage{solver: s}, graph: g, regions: regions}
	if !slices.ContainsFunc(s.Roots, c.open) {
		return c
	}
	nothing := new(big.Rat)
	open := g.Filter(b, func(s int32, _ graph.Choice) bool { return c.open(s) })
	c.quotient = graph.Collapse(b, open.Priced(b, func(*graph.Label) *big.Rat { return nothing }))
	c.problem = problem{graph: c.quotient.Graph, roots: s.Roots, maximize: true, prized: regions.AlmostSure, prize: big.NewRat(1, 1)}
	c.solveInFloats(chanceTarget)
	if c.estimate != nil {
		for s := range c.estimate.x {
			c.estimate.x[s] = c.estimate.x[c.quotient.Leader(int32(s))]
		}
	}
	return c
}

// open reports whether the probability of s is strictly between 0 and 1.
func (c *Chance) open(s int32) bool { return c.regions.Possible[s] && !c.regions.AlmostSure[s] }

// number returns the probability of a state that is not open, or of any if the stage is exact.
func (c *Chance) number(s int32) linear.Number {
	switch {
	case c.regions.AlmostSure[s]:
		return linear.One
	case !c.regions.Possible[s]:
		return linear.Zero
	}
	return c.exact.x[c.quotient.Leader(s)]
}

// Bounds returns the probability of a root.
func (c *Chance) Bounds(s int32) Bounds {
	certain := big.NewRat(1, 1)
	switch {
	case c.regions.AlmostSure[s]:
		return point(certain)
	case !c.regions.Possible[s]:
		return point(new(big.Rat))
	case c.isExact:
		return point(c.exact.pool.Rat(c.number(s)))
	case c.estimate == nil:
		return Bounds{}
	}
	bounds := around(c.estimate.x[s], c.estimate.slack)
	if bounds.High.Cmp(certain) > 0 {
		bounds.High = certain
	}
	if c.failure != nil && c.failure.x[s] > 0 && c.failure.x[s]*c.failure.slack < c.estimate.x[s]*c.estimate.slack {
		failure := around(c.failure.x[s], c.failure.slack)
		return Bounds{new(big.Rat).Sub(certain, failure.High), new(big.Rat).Sub(certain, failure.Low)}
	}
	return bounds
}

// Near returns about the probability of a root, once the stage is tight.
func (c *Chance) Near(s int32) float64 {
	if c.open(s) && c.estimate != nil {
		return c.estimate.x[s]
	}
	x, _ := c.Bounds(s).Low.Float64()
	return x
}

// Optimal returns the graph of exactly the choices that keep the greatest probability. A state
// that cannot succeed has none.
func (c *Chance) Optimal() *graph.Graph {
	if c.optimal == nil {
		if c.quotient != nil {
			c.narrowByFailure()
			c.decideTies()
		}
		c.optimal = c.Plausible()
	}
	return c.optimal
}

// Candidates is Optimal, but also has the choices that only fractions can rule out.
func (c *Chance) Candidates() *graph.Graph {
	c.narrowByFailure()
	return c.Plausible()
}

// Plausible has the choices that nothing has ruled out so far, which takes no further solving.
func (c *Chance) Plausible() *graph.Graph {
	if c.regions.Safe {
		return c.graph
	}
	g := c.graph.Filter(c.solver.Budget, func(s int32, choice graph.Choice) bool {
		return c.regions.AlmostSure[s] && choice.Within(c.regions.AlmostSure)
	})
	if c.quotient != nil {
		for s, row := range c.expand().Rows {
			if len(row) > 0 {
				g.Rows[s] = row
			}
		}
	}
	return g
}

// narrowByFailure rules out more candidates where success is nearly certain. The least probability
// of failure has the same optimal choices, and floats keep its relative precision there.
func (c *Chance) narrowByFailure() {
	if c.estimate == nil || c.exact != nil || c.failure != nil {
		return
	}
	b := c.solver.Budget
	contested := c.contested()
	defer budget.Free(b, contested)
	roots := slices.DeleteFunc(contested, func(s int32) bool { return c.estimate.x[s] < nearCertain })
	if len(roots) == 0 {
		return
	}
	if root := c.problem.roots[0]; c.estimate.x[root] >= nearCertain {
		roots = append(slices.Clip(roots), root)
	}
	lost := budget.Make[bool](b, len(c.graph.Rows))
	for s, possible := range c.regions.Possible {
		lost[s] = !possible
	}
	failure := newEstimate(b, problem{graph: c.candidates, roots: roots, prized: lost, prize: c.problem.prize}, nil, chanceTarget)
	if failure != nil {
		c.failure = failure
		c.candidates = c.candidates.Filter(b, func(s int32, choice graph.Choice) bool {
			return failure.x[s] == 0 || failure.mayBeBest(s, choice)
		})
	}
}
