// Package mdp finds the greatest probability of reaching the goal, and then the least expected
// cost given success among the policies that attain it.
//
// With V the greatest probability and C that cost, the product Y = V·C satisfies
//
//	Y(s) = least over the choices that keep V of  V(s)·cost + Σ p·Y(t),
//
// which is the shortest-path problem under the conditioned probabilities p·V(t)/V(s), multiplied
// through by V(s). So both objectives are one kind of problem. Each is solved in floats with a
// proven error, and in fractions where that is asked for or the floats fall short. Floats still
// serve then, to rule out most choices.
package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

const (
	costTarget = 1e-10
	// maxSlack is the most relative error that an answer may have on either side. Two answers
	// that agree can then still be joined into bounds that are within 1e-9 of each other.
	maxSlack = 2e-10
)

// Bounds enclose a value. A side that is not known is nil.
type Bounds struct {
	Low, High *big.Rat
}

// Exact reports whether the bounds coincide.
func (b Bounds) Exact() bool { return b.High != nil && b.Low.Cmp(b.High) == 0 }

// Tight reports whether all between the bounds is within a relative 1e-9 of the value.
func (b Bounds) Tight() bool {
	if b.High == nil {
		return false
	}
	gap := new(big.Rat).Sub(b.High, b.Low)
	return gap.Mul(gap, big.NewRat(1e9, 1)).Cmp(b.Low) <= 0
}

func around(x, slack float64) Bounds {
	slack += 0x1p-50
	return Bounds{new(big.Rat).SetFloat64(x * (1 - slack)), new(big.Rat).SetFloat64(x * (1 + slack))}
}

// A Cost is the least expected cost given success, from the roots whose probability is above 0.
type Cost struct {
	// Policy attains both objectives. It stops where no success is left.
	Policy graph.Policy

	chance   *Chance
	estimate *estimate
	slack    float64
	exact    *exact
}

// SolveCost solves the second objective, in fractions if exactly is set.
func SolveCost(chance *Chance, exactly bool) *Cost {
	b, c := chance.budget, &Cost{chance: chance}
	isFree := func(label *graph.Label) bool { return label.ExactCost.Sign() == 0 }
	quotient := graph.Collapse(b, chance.optimal(), isFree)
	p := problem{graph: quotient.Graph, roots: chance.roots}
	freePolicy := func(int32) graph.Choice { return nil }
	if slices.ContainsFunc(p.graph.Labels[graph.Link+1:], func(l graph.Label) bool { return isFree(&l) }) {
		p.graph = p.graph.Clone(b)
		freePolicy = settleFree(b, p.graph, isFree)
	}

	var weight []float64
	weightSlack := 0.0
	if chance.estimate != nil {
		weight, weightSlack = chance.estimate.x, chance.estimate.slack
	}
	if chance.exact == nil || weight != nil {
		c.estimate = newEstimate(b, p, weight, costTarget)
	}
	if c.estimate != nil {
		c.slack = (c.estimate.slack + 2*weightSlack) * 1.01
	}
	var solved *workspace
	if !exactly && c.estimate != nil && c.slack <= maxSlack {
		solved = &c.estimate.workspace
	} else {
		if c.estimate != nil {
			p.graph = p.graph.Filter(b, func(s int32, choice graph.Choice) bool {
				return c.estimate.x[s] == 0 || c.estimate.mayBeBest(s, choice, weightSlack)
			})
		}
		chance.MakeExact()
		c.exact = newExact(b, p, chance.pool, chance.number)
		c.exact.solve(p.roots)
		solved = &c.exact.workspace
	}
	c.Policy = quotient.Lift(b, func(s int32) graph.Choice {
		if len(solved.graph.Rows[s]) == 0 {
			return freePolicy(s)
		}
		return solved.choice(s)
	})
	return c
}

// settleFree takes out of g the states that can finish at no cost, and returns their policy. An
// iteration would only approach 0, and no relative bound holds of that. The graph has no free end
// component, so free choices that stay among those states do finish.
func settleFree(b *budget.Budget, g *graph.Graph, isFree func(*graph.Label) bool) graph.Policy {
	free := budget.Make[bool](b, len(g.Rows))
	for s := range free {
		free[s] = true
	}
	costless := func(_ int32, c graph.Choice) bool { return isFree(&g.Labels[c.Label()]) }
	g.Confine(b, free, costless)
	choices := map[int32]graph.Choice{}
	for _, s := range g.Select(b, func(s int32) bool { return free[s] }) {
		b.Reserve(64)
		choices[s] = g.At(s, g.Find(s, func(c graph.Choice) bool { return c.Within(free) && costless(s, c) }))
		g.Rows[s] = nil
	}
	return func(s int32) graph.Choice { return choices[s] }
}

// Bounds returns the cost from a root.
func (c *Cost) Bounds(s int32) Bounds {
	if c.exact == nil {
		return around(c.Near(s), c.slack)
	}
	values := c.chance.pool.values
	cost := new(big.Rat).Quo(values[c.exact.x[s]], values[c.chance.number(s)])
	return Bounds{cost, cost}
}

// Near returns about the cost from a root.
func (c *Cost) Near(s int32) float64 {
	switch {
	case c.estimate == nil:
		x, _ := c.Bounds(s).Low.Float64()
		return x
	case c.estimate.weight == nil:
		return c.estimate.x[s]
	}
	return c.estimate.x[s] / c.estimate.weight[s]
}
