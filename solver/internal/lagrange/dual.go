package lagrange

import (
	"math"
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/machine"
)

// A supplier is one service's side of the relaxation.
type supplier interface {
	// solve returns a lower bound on the cost less the payments. It subtracts from shortfall, by
	// price, about how many jobs the best policy is paid for.
	solve(prices, shortfall []float64) float64
}

// A Dual is a relaxation under one criterion, with the best prices so far.
type Dual struct {
	// bound is the greatest that has been proven.
	bound float64
	// leastScale stands in for a bound that is still near 0, when the length of a step is set.
	leastScale float64
	// offset is ln(P)/θ, which the bound includes.
	offset float64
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

// Close releases the memory of a dual that is no longer needed.
func (d *Dual) Close() { d.budget.Close() }

// evaluate returns the bound at some prices, and a subgradient there.
func (d *Dual) evaluate(prices []float64) (bound float64, shortfall []float64) {
	d.budget.Tick(16 * (len(prices) + len(d.suppliers)))
	shortfall = slices.Clone(d.demand)
	for i, price := range prices {
		bound += price * d.demand[i]
	}
	bound, magnitude := bound+d.offset, bound-d.offset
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
	norm, scale := 0.0, max(math.Abs(d.bound), d.leastScale)
	for i, x := range d.direction {
		if x > 0 || d.prices[i] > 0 {
			norm += x * x
		}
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
