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
// almost surely, in the worst case of every one that succeeds surely, and in the best case of every
// successful run. All else that the task asks is left out, which only lowers the bound.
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
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/machine"
	"example.com/compc/solver/internal/problem"
)

// A supplier is one service's side of the relaxation.
type supplier interface {
	// solve returns a lower bound on the cost less the payments. It subtracts from shortfall, by
	// price, about how many jobs the best policy is paid for.
	solve(prices, shortfall []float64) float64
}

// A Dual is the relaxation of a problem, with the best prices so far.
type Dual struct {
	// bound is the greatest that has been proven.
	bound float64
	// grain divides the cost of every run, if the bound is that of one run.
	grain *big.Rat

	budget    *budget.Budget
	suppliers []supplier
	// The rest is by price. Equal jobs of a chain share one.
	demand    []float64
	prices    []float64
	direction []float64
	stepSize  float64
	failures  int
}

// New returns the relaxation of a problem whose units have one member each. The landmarks must be
// those of its automaton, which must accept some trace.
func New(b *budget.Budget, p *problem.Problem, landmarks *automaton.Landmarks, criterion machine.Criterion) *Dual {
	return newDual(b, p, findChains(b, p.Automaton, landmarks), criterion, maxLayered)
}

func newDual(b *budget.Budget, p *problem.Problem, c *chains, criterion machine.Criterion, layeredSize int) *Dual {
	d := &Dual{budget: b, demand: c.demand, stepSize: firstStep}
	barred := p.Automaton.Having(p.Automaton.Start, automaton.Barred)
	cheapest := slices.Repeat([]float64{machine.MaxCost}, p.Automaton.Letters)
	for _, unit := range p.Units {
		m := machine.NewMerged(b, p, unit, criterion, barred)
		offers := c.offers(b, unit.Letters)
		simple := newAdditive(b, m, unit.Letters, offers)
		for i, letter := range unit.Letters {
			cheapest[letter] = min(cheapest[letter], simple.margins[i])
		}
		if exact := newLayered(b, m, unit.Letters, offers, layeredSize); exact != nil {
			d.suppliers = append(d.suppliers, exact)
		} else {
			d.suppliers = append(d.suppliers, simple)
		}
	}
	if criterion != machine.Expected || !slices.ContainsFunc(p.Labels, func(l graph.Label) bool { return len(l.Prob) > 1 }) {
		d.grain = grain(b, p.Labels)
	}
	d.prices = c.share(cheapest)
	d.bound, d.direction = d.evaluate(d.prices)
	return d
}

// grain returns the greatest common divisor of the costs, or nil if they are all 0.
func grain(b *budget.Budget, labels []graph.Label) *big.Rat {
	numerator, denominator := new(big.Int), big.NewInt(1)
	for _, label := range labels {
		b.Tick(64 + denominator.BitLen())
		numerator.GCD(nil, nil, numerator, label.ExactCost.Num())
		linear.LCM(denominator, label.ExactCost.Denom())
	}
	if numerator.Sign() == 0 {
		return nil
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

// Bound returns the greatest lower bound on the first objective that has been proven.
func (d *Dual) Bound() *big.Rat {
	bound := new(big.Rat).SetFloat64(max(0, d.bound))
	if d.grain == nil {
		return bound
	}
	bound.Quo(bound, d.grain)
	grains, rest := new(big.Int).QuoRem(bound.Num(), bound.Denom(), new(big.Int))
	grains.Add(grains, big.NewInt(int64(rest.Sign())))
	return bound.Mul(bound.SetInt(grains), d.grain)
}

// evaluate returns the bound at some prices, and a subgradient there.
func (d *Dual) evaluate(prices []float64) (bound float64, shortfall []float64) {
	d.budget.Tick(16 * (len(prices) + len(d.suppliers)))
	shortfall = slices.Clone(d.demand)
	for i, price := range prices {
		bound += price * d.demand[i]
	}
	magnitude := bound
	for _, s := range d.suppliers {
		value := s.solve(prices, shortfall)
		bound, magnitude = bound+value, magnitude+math.Abs(value)
	}
	return machine.Below(bound, magnitude, len(prices)+len(d.suppliers)), shortfall
}

const (
	// A step aims to gain stepSize times the bound.
	firstStep = 0.02
	lastStep  = 1e-6
	// patience is the number of steps without a gain after which they get shorter.
	patience = 8
	// blend is the weight of the newest subgradient in the direction.
	blend = 0.1
)

// Ascend tries some other prices, and reports whether more are worth trying.
func (d *Dual) Ascend() bool {
	for range patience {
		if more := d.step(); !more {
			return false
		}
	}
	return true
}

func (d *Dual) step() bool {
	norm, scale := 0.0, math.Abs(d.bound)
	for i, x := range d.direction {
		if x > 0 || d.prices[i] > 0 {
			norm += x * x
		}
	}
	if scale < 1/machine.MaxCost {
		scale = 1
	}
	if norm < 1e-12 || d.stepSize < lastStep {
		return false
	}
	trial := make([]float64, len(d.prices))
	for i, price := range d.prices {
		trial[i] = min(max(0, price+d.stepSize*scale*d.direction[i]/norm), machine.MaxCost)
	}
	bound, shortfall := d.evaluate(trial)
	agreement := 0.0
	for i, x := range shortfall {
		agreement += x * d.direction[i]
		d.direction[i] += blend * (x - d.direction[i])
	}
	if bound > d.bound {
		d.bound, d.prices, d.failures = bound, trial, 0
		if agreement > 0 {
			d.stepSize = min(1.2*d.stepSize, 1)
		}
		return true
	}
	d.failures++
	if d.failures == patience {
		d.stepSize, d.failures = 0.6*d.stepSize, 0
	}
	return true
}
