// Package lagrange bounds the cost from below by Lagrangian relaxation: it puts a price on each job
// that the task demands, and solves each service alone for its greatest profit at those prices.
//
// A job is a set of letters. A chain is a list of jobs that every accepted trace has as a
// subsequence. Take any successful run, and pay for one such subsequence of each chain, each step to
// the service that made it. The payments add up to the same sum in every run, so
//
//	cost = that sum + Σ over the services of (own cost − own payments).
//
// What a service sees of an orchestrator is a policy of its own, which ends in a final state and is
// paid for some of each chain's jobs, in order. So each term is at least the service's optimum under
// that rule alone, whatever the prices. This holds in expectation of every orchestrator that succeeds
// almost surely, and in the worst case of every one that succeeds surely. All else that the task asks
// is left out, which only lowers the bound.
//
// Where an orchestrator may fail, the mean given success does not split by service. But for any tilt
// θ > 0 the mean of exp(−θ·cost) does, with 0 for a failure, since each step changes one service's
// factor. If K is the bound under that criterion, Jensen's inequality gives for probability P
//
//	P·exp(−θ·cost given success) ≤ exp(−θ·K),  so that  cost given success ≥ K + ln(P)/θ.
//
// The prices are improved by the volume algorithm of Barahona and Anbil, a subgradient method.
package lagrange

import (
	"math"
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/machine"
	"example.com/compc/solver/internal/problem"
)

// A Relaxation is a problem with its chains.
type Relaxation struct {
	budget  *budget.Budget
	problem *problem.Problem
	chains  *chains
	// maxLayered bounds the size of a machine times the number of its layers.
	maxLayered int
}

// New returns the relaxation of a problem whose units have one member each. The landmarks must be
// those of its automaton, whose start must be live.
func New(b *budget.Budget, p *problem.Problem, landmarks *automaton.Landmarks) *Relaxation {
	return &Relaxation{b, p, findChains(b, p.Automaton, landmarks, p.Units), 1 << 17}
}

// Certain returns the dual that bounds the expected cost of orchestrators that succeed almost surely.
func (r *Relaxation) Certain() *Dual {
	d := r.dual(machine.Criterion{}, nil, 0)
	if !slices.ContainsFunc(r.problem.Labels, func(l graph.Label) bool { return len(l.Prob) > 1 }) {
		d.grain = grain(r.budget, r.problem.Labels)
	}
	return d
}

// WorstCase returns the dual that bounds the cost that can be guaranteed.
func (r *Relaxation) WorstCase() *Dual {
	d := r.dual(machine.Criterion{WorstCase: true}, nil, 0)
	d.grain = grain(r.budget, r.problem.Labels)
	return d
}

// Tilted returns a dual that bounds the cost given success of the orchestrators that have at least
// some probability, which is above 0. The tilt must be within a factor machine.MaxCost of 1.
func (r *Relaxation) Tilted(tilt float64, probability *big.Rat) *Dual {
	var mantissa big.Float
	exponent := new(big.Float).SetPrec(53).SetMode(big.ToZero).SetRat(probability).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	offset := (math.Log(fraction) + float64(exponent)*math.Ln2) / tilt
	return r.dual(machine.Criterion{Tilt: tilt}, nil, machine.Below(offset, math.Abs(offset)+2/tilt, 0))
}

// dual counts the first objective, unless it is given another cost.
func (r *Relaxation) dual(criterion machine.Criterion, cost func(*problem.Move) float64, offset float64) *Dual {
	b, p, c := r.budget.Scope(), r.problem, r.chains
	d := &Dual{budget: b, offset: offset, demand: c.demand, stepSize: firstStep}
	setting := machine.NewSetting(p, criterion)
	if cost != nil {
		setting.Cost = cost
	}
	cheapest := slices.Repeat([]float64{machine.MaxCost}, p.Automaton.Letters)
	for _, unit := range p.Units {
		m := machine.NewMerged(b, unit, setting)
		offers := c.offers(b, unit.Letters)
		simple := newAdditive(b, m, unit.Letters, offers)
		for i, letter := range unit.Letters {
			cheapest[letter] = min(cheapest[letter], simple.margins[i])
		}
		if exact := newLayered(b, m, unit.Letters, offers, r.maxLayered); exact != nil {
			d.suppliers = append(d.suppliers, exact)
		} else {
			d.suppliers = append(d.suppliers, simple)
		}
	}
	d.leastScale = typicalCost(p, setting) * float64(len(c.demand)) / 4
	d.prices = c.share(cheapest)
	d.bound, d.direction = d.evaluate(d.prices)
	return d
}

// typicalCost returns the median of the costs above 0, or 0 if there are none.
func typicalCost(p *problem.Problem, setting machine.Setting) float64 {
	costs := []float64{0}
	for _, move := range p.FirstMoves {
		if move != nil && setting.Cost(move) > 0 {
			costs = append(costs, min(setting.Cost(move), machine.MaxCost))
		}
	}
	slices.Sort(costs)
	return costs[len(costs)/2]
}
