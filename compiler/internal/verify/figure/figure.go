// Package figure does the sums of an explanation, which are exact only as long as their terms are.
// Fractions of floating-point results would grow without end, and tell no more.
package figure

import "math/big"

const bits = 96

// A Number never changes. Its zero value is an exact 0.
type Number struct {
	// At most one of these is set.
	exact   *big.Rat
	rounded *big.Float
}

// Exactly returns x, which must not change afterwards.
func Exactly(x *big.Rat) Number { return Number{exact: x} }

// Scaled returns mantissa·2^exponent as a number that is not exact.
func Scaled(mantissa uint64, exponent int) Number {
	f := new(big.Float).SetPrec(bits).SetUint64(mantissa)
	return Number{rounded: f.SetMantExp(f, exponent)}
}

// Exact reports whether no rounding went into x.
func (x Number) Exact() bool { return x.rounded == nil }

// Rounded returns x as a number that is not exact.
func (x Number) Rounded() Number { return Number{rounded: x.float()} }

// Rat returns x, which the caller must not change.
func (x Number) Rat() *big.Rat {
	switch {
	case x.rounded != nil:
		r, _ := x.rounded.Rat(nil)
		return r
	case x.exact == nil:
		return new(big.Rat)
	}
	return x.exact
}

func (x Number) float() *big.Float {
	switch {
	case x.rounded != nil:
		return x.rounded
	case x.Rat().IsInt():
		return new(big.Float).SetPrec(bits).SetInt(x.Rat().Num())
	}
	return new(big.Float).SetPrec(bits).SetRat(x.Rat())
}

// Float64 may overflow or underflow.
func (x Number) Float64() float64 {
	f, _ := x.float().Float64()
	return f
}

func (x Number) apply(y Number, exact func(z, x, y *big.Rat) *big.Rat, rounded func(z, x, y *big.Float) *big.Float) Number {
	if x.Exact() && y.Exact() {
		return Number{exact: exact(new(big.Rat), x.Rat(), y.Rat())}
	}
	return Number{rounded: rounded(new(big.Float).SetPrec(bits), x.float(), y.float())}
}

// Add returns x + y.
func (x Number) Add(y Number) Number { return x.apply(y, (*big.Rat).Add, (*big.Float).Add) }

// Mul returns x·y.
func (x Number) Mul(y Number) Number { return x.apply(y, (*big.Rat).Mul, (*big.Float).Mul) }

// Quo returns x/y, or 0 if y is 0.
func (x Number) Quo(y Number) Number {
	if y.Sign() == 0 {
		return y
	}
	return x.apply(y, (*big.Rat).Quo, (*big.Float).Quo)
}

// Sub returns x − y, or 0 if they are equal but for rounding.
func (x Number) Sub(y Number) Number {
	const sureBits = 44
	z := x.apply(y, (*big.Rat).Sub, (*big.Float).Sub)
	if z.Exact() || z.Sign() == 0 || x.Sign() == 0 || y.Sign() == 0 {
		return z
	}
	lost := max(x.float().MantExp(nil), y.float().MantExp(nil)) - z.rounded.MantExp(nil)
	if lost >= sureBits {
		return Scaled(0, 0)
	}
	return z
}

// Neg returns −x.
func (x Number) Neg() Number { return Number{}.Sub(x) }

// Sign returns -1, 0 or 1.
func (x Number) Sign() int {
	if x.rounded != nil {
		return x.rounded.Sign()
	}
	return x.Rat().Sign()
}

// Cmp is the sign of [Number.Sub], so numbers that differ by rounding alone are equal.
func (x Number) Cmp(y Number) int { return x.Sub(y).Sign() }
