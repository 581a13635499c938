package relax

import (
	"math/big"
	"slices"
)

// Amounts has a total for each objective, in order. They compare as words do in a dictionary, and
// that order is kept by sums. So every argument about one cost holds of them too.
type Amounts []*big.Rat

// noAmounts is 0 for every objective. Any list that is too short is taken to go on with zeros.
var noAmounts = Amounts{zero}

// At returns the amount of an objective.
func (x Amounts) At(objective int) *big.Rat {
	if objective < len(x) {
		return x[objective]
	}
	return zero
}

func amountsOf(objectives int, amount func(objective int) *big.Rat) Amounts {
	x := make(Amounts, objectives)
	for i := range x {
		x[i] = amount(i)
	}
	return x
}

func (x Amounts) plus(y Amounts) Amounts {
	return amountsOf(max(len(x), len(y)), func(i int) *big.Rat { return new(big.Rat).Add(x.At(i), y.At(i)) })
}

func (x Amounts) minus(y Amounts) Amounts {
	return amountsOf(max(len(x), len(y)), func(i int) *big.Rat { return new(big.Rat).Sub(x.At(i), y.At(i)) })
}

// Times returns the amounts multiplied by a factor.
func (x Amounts) Times(factor *big.Rat) Amounts {
	return amountsOf(len(x), func(i int) *big.Rat { return new(big.Rat).Mul(x[i], factor) })
}

// Of returns a list with exactly so many objectives.
func (x Amounts) Of(objectives int) Amounts { return amountsOf(objectives, x.At) }

func (x Amounts) compare(y Amounts) int {
	for i := range max(len(x), len(y)) {
		if order := x.At(i).Cmp(y.At(i)); order != 0 {
			return order
		}
	}
	return 0
}

// withoutRefunds returns amounts that are at most x, which is at least 0, and of which none is below
// 0. Halving an earlier amount makes up for anything after it.
func (x Amounts) withoutRefunds() Amounts {
	negative := slices.IndexFunc(x, func(amount *big.Rat) bool { return amount.Sign() < 0 })
	if negative < 0 {
		return x
	}
	positive := negative - 1
	for x[positive].Sign() == 0 {
		positive--
	}
	return append(slices.Clone(x[:positive]), new(big.Rat).Mul(x[positive], big.NewRat(1, 2)))
}
