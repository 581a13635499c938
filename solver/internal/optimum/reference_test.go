package optimum

import (
	"math/big"
	"slices"

	"example.com/compc/solver/internal/graph"
)

// The reference tries every policy of a tiny graph, and values each by dense elimination.

// A chain is a policy: a choice for each state, or nil to stop.
type chain struct {
	problem *Problem
	choices []graph.Choice
}

func chainOf(p *Problem, policy graph.Policy) chain {
	c := chain{p, make([]graph.Choice, len(p.Graph.Rows))}
	for s := range c.choices {
		c.choices[s] = policy(int32(s))
	}
	return c
}

// eachChain visits the policies that stop only where they may, or where they have no choice.
func eachChain(p *Problem, visit func(chain)) {
	c := chain{p, make([]graph.Choice, len(p.Graph.Rows))}
	var from func(s int32)
	from = func(s int32) {
		if int(s) == len(c.choices) {
			visit(c)
			return
		}
		if !p.Unmet[s] || len(p.Graph.Rows[s]) == 0 {
			c.choices[s] = nil
			from(s + 1)
		}
		for _, choice := range p.Graph.Choices(s) {
			c.choices[s] = choice
			from(s + 1)
		}
	}
	from(0)
}

func (c chain) targets(s int32) []int32 {
	if c.choices[s] == nil {
		return nil
	}
	return c.choices[s].Targets()
}

func (c chain) reached(root int32) []int32 {
	states := []int32{root}
	for i := 0; i < len(states); i++ {
		for _, t := range c.targets(states[i]) {
			if !slices.Contains(states, t) {
				states = append(states, t)
			}
		}
	}
	return states
}

// counts reports whether the policy ends almost surely, and only where it may.
func (c chain) counts(root int32) bool {
	ends := func(s int32) bool { return c.choices[s] == nil && !c.problem.Unmet[s] }
	return !slices.ContainsFunc(c.reached(root), func(s int32) bool { return !slices.ContainsFunc(c.reached(s), ends) })
}

func (c chain) cycles(root int32) bool {
	return slices.ContainsFunc(c.reached(root), func(s int32) bool {
		return slices.ContainsFunc(c.targets(s), func(t int32) bool { return slices.Contains(c.reached(t), s) })
	})
}

// expect solves x(s) = reward(s) + Σ p·x(t) for the states that the root leads to.
func (c chain) expect(root int32, reward func(s int32) *big.Rat) map[int32]*big.Rat {
	states := c.reached(root)
	n := len(states)
	rows := make([][]big.Rat, n)
	for i, s := range states {
		rows[i] = make([]big.Rat, n+1)
		rows[i][i].SetInt64(1)
		rows[i][n].Set(reward(s))
		for k, t := range c.targets(s) {
			cell := &rows[i][slices.Index(states, t)]
			cell.Sub(cell, c.label(s).ExactProb[k])
		}
	}
	for k := range rows {
		for i := range rows {
			if i == k || rows[i][k].Sign() == 0 {
				continue
			}
			factor := new(big.Rat).Quo(&rows[i][k], &rows[k][k])
			for j := range rows[i] {
				rows[i][j].Sub(&rows[i][j], new(big.Rat).Mul(factor, &rows[k][j]))
			}
		}
	}
	x := map[int32]*big.Rat{}
	for i, s := range states {
		x[s] = new(big.Rat).Quo(&rows[i][n], &rows[i][i])
	}
	return x
}

func (c chain) label(s int32) *graph.Label {
	if c.choices[s] == nil {
		return &c.problem.Graph.Labels[graph.Link]
	}
	return &c.problem.Graph.Labels[c.choices[s].Label()]
}

// An outcome is the values of a policy that counts.
type outcome struct {
	probability, gain *big.Rat
	// allRuns has the expectation of each objective, and objectives those that the problem asks for.
	allRuns, objectives []*big.Rat
}

func (c chain) expected(root int32) outcome {
	chance := c.expect(root, func(s int32) *big.Rat {
		if s == graph.Goal {
			return big.NewRat(1, 1)
		}
		return new(big.Rat)
	})
	o := outcome{probability: chance[root]}
	for i := range c.problem.Objectives {
		o.allRuns = append(o.allRuns, c.expect(root, func(s int32) *big.Rat { return c.label(s).Amount(i) })[root])
		if c.problem.Worth == nil && o.probability.Sign() > 0 {
			won := c.expect(root, func(s int32) *big.Rat { return new(big.Rat).Mul(chance[s], c.label(s).Amount(i)) })[root]
			o.objectives = append(o.objectives, won.Quo(won, o.probability))
		}
	}
	if c.problem.Worth != nil {
		o.gain, o.objectives = new(big.Rat).Mul(c.problem.Worth, o.probability), o.allRuns
		o.gain.Sub(o.gain, o.allRuns[0])
	}
	return o
}

// rank is less for the better outcome.
func (o outcome) rank() []*big.Rat {
	rank := append([]*big.Rat{new(big.Rat).Neg(o.probability)}, o.objectives...)
	if o.gain != nil {
		return append([]*big.Rat{new(big.Rat).Neg(o.gain)}, rank...)
	}
	return rank
}

func compare(x, y []*big.Rat) int { return slices.CompareFunc(x, y, (*big.Rat).Cmp) }

// worstRun needs a policy without cycles.
func (c chain) worstRun(s int32) []*big.Rat {
	worst := make([]*big.Rat, c.problem.Objectives)
	for i := range worst {
		worst[i] = new(big.Rat)
	}
	for _, t := range c.targets(s) {
		if run := c.worstRun(t); compare(run, worst) > 0 {
			worst = run
		}
	}
	for i, total := range worst {
		total.Add(total, c.label(s).Amount(i))
	}
	return worst
}

// least returns the least rank of the policies that count from a root, skipping the ranks that are nil.
func least(p *Problem, root int32, rank func(chain) []*big.Rat) (best []*big.Rat) {
	eachChain(p, func(c chain) {
		reached := c.reached(root)
		for s, choice := range c.choices {
			// Of the policies that differ only where no run goes, one is enough.
			first := choice == nil || p.Unmet[s] && &choice[0] == &p.Graph.Rows[s][0]
			if !first && !slices.Contains(reached, int32(s)) {
				return
			}
		}
		if !c.counts(root) {
			return
		}
		if r := rank(c); r != nil && (best == nil || compare(r, best) < 0) {
			best = r
		}
	})
	return best
}
