package decompose

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/optimum"
)

func (p *process) label(m meaning) int32 {
	label, known := p.labels[m]
	if !known {
		p.budget.Reserve(4 * budget.MapEntry)
		label = int32(len(p.meanings))
		p.meanings, p.labels[m] = append(p.meanings, m), label
		p.graph.Labels = append(p.graph.Labels, p.priced(m, zero))
	}
	return label
}

// priced returns the label of a meaning, if the part pays a share of each regret.
func (p *process) priced(m meaning, share *big.Rat) graph.Label {
	p.budget.Tick(8 * budget.Fraction)
	amounts, label := make([]*big.Rat, p.driver.Objectives), &p.driver.Labels[m.label]
	for i := range amounts {
		amounts[i] = label.Amount(i)
	}
	if base := p.driver.base[m.job]; base != nil {
		amounts[0] = new(big.Rat).Sub(amounts[0], base)
	}
	if m.option != nil && m.option.regret != nil {
		if m.option.stays {
			share = one
		}
		price := new(big.Rat).Mul(share, m.option.regret)
		amounts[0] = price.Add(price, amounts[0])
	}
	if m.label == graph.Link && m.option != nil {
		return graph.NewVectorLabel(amounts, m.option.prob...)
	}
	return graph.NewVectorLabel(amounts, label.ExactProb...)
}

// relaxed returns the whole graph, with a share of the regrets charged.
func (p *process) relaxed(share *big.Rat) *graph.Graph {
	g := &graph.Graph{Labels: slices.Clone(p.graph.Labels), Rows: p.graph.Rows}
	for label, m := range p.meanings {
		if m.option != nil && m.option.regret != nil {
			g.Labels[label] = p.priced(m, share)
		}
	}
	return g
}

// withGivingUp returns a graph in which every run may end at a price, and pays that if it is lost.
func (p *process) withGivingUp(g *graph.Graph, price *big.Rat) *graph.Graph {
	giveUp, lost := []int32{^int32(len(g.Labels)), graph.Goal}, int32(len(g.Rows))
	h := &graph.Graph{Labels: append(g.Labels, graph.NewLabel(price, one)), Rows: budget.Make[[]int32](p.budget, len(g.Rows)+1)}
	for s := graph.First; s < len(g.Rows); s++ {
		p.budget.Tick(budget.Lookup + len(g.Rows[s]))
		h.Rows[s] = budget.Append(p.budget, slices.Clone(g.Rows[s]), giveUp...)
		for i, t := range h.Rows[s] {
			if t == graph.Fail {
				h.Rows[s][i] = lost
			}
		}
	}
	h.Rows[lost] = giveUp
	return h
}

func (p *process) solve(g *graph.Graph, exact bool) *optimum.Solution {
	return optimum.Solve(p.budget, optimum.Problem{
		Graph: g, Roots: []int32{graph.First}, Criterion: p.driver.criterion, Objectives: p.driver.Objectives, Exact: exact,
	})
}
