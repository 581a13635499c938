package compiler

import (
	"math/big"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang/model"
)

// gapDigits is the precision of a gap, which is rounded up.
const gapDigits = 3

// gap returns the share by which the best plan found may miss the optimum: in the gain under worth,
// and otherwise in the probability or the first objective, whichever is greater. It is nil while no
// plan is known that the bounds could vouch for.
func (a *Answer) gap() *big.Rat {
	if atLeast, _ := a.verdicts(); atLeast < model.Possible {
		return nil
	}
	if a.hasWorth {
		return a.gain().spread(true)
	}
	gap := a.objective(0).spread(false)
	if gap == nil || !a.Stochastic {
		return gap
	}
	if chance := a.probability().spread(true); chance == nil || chance.Cmp(gap) > 0 {
		return chance
	}
	return gap
}

// spread returns the interval's width as a share of its better end, or nil if there is no such share.
func (i *interval) spread(higherIsBetter bool) *big.Rat {
	switch {
	case i == nil || i.assumed || i.High == nil:
		return nil
	case i.proven():
		return new(big.Rat)
	}
	best := i.Low
	if higherIsBetter {
		best = i.High
	}
	if best.Sign() == 0 {
		return nil
	}
	width := new(big.Rat).Sub(i.High, i.Low)
	return width.Abs(width.Quo(width, best))
}

func percent(share *big.Rat) string {
	return decimal.Round(new(big.Rat).Mul(share, big.NewRat(100, 1)), gapDigits, decimal.Up).String() + "%"
}
