package mdp

import "math/big"

// maxSlack is the most relative error that an answer may have on either side. Two answers that
// agree can then still be joined into bounds that are within 1e-9 of each other.
const maxSlack = 2e-10

// Bounds enclose a value. A side that is not known is nil.
type Bounds struct {
	Low, High *big.Rat
}

// Exact reports whether the bounds coincide.
func (b Bounds) Exact() bool { return b.Low != nil && b.High != nil && b.Low.Cmp(b.High) == 0 }

// Tight reports whether all between the bounds is within a relative 1e-9 of the value.
func (b Bounds) Tight() bool { return b.within(1e-9) }

// within reports whether the bounds are at most a share of the value's magnitude apart.
func (b Bounds) within(share float64) bool {
	if b.Low == nil || b.High == nil {
		return false
	}
	least := b.Low
	if b.High.Sign() < 0 {
		least = new(big.Rat).Neg(b.High)
	}
	gap := new(big.Rat).Sub(b.High, b.Low)
	return gap.Mul(gap, big.NewRat(int64(1/share+0.5), 1)).Cmp(least) <= 0
}

// around returns the numbers within a relative slack of x, which is finite and not negative.
func around(x, slack float64) Bounds {
	slack += 0x1p-50
	return Bounds{new(big.Rat).SetFloat64(x * (1 - slack)), new(big.Rat).SetFloat64(x * (1 + slack))}
}

// point returns the bounds that x alone meets.
func point(x *big.Rat) Bounds { return Bounds{x, x} }
