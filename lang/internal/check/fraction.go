package check

import (
	"math/big"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/scan"
)

// A fraction is a number whose parts are within the limit on variables. Most probabilities and costs
// are, and big.Rat would spend far longer on reducing them.
type fraction struct{ numerator, denominator int64 }

func (v value) fraction() (fraction, bool) {
	if v.kind == wholeValue {
		return fraction{v.whole, 1}, true
	}
	r := v.rat()
	if r.IsInt() || !r.Num().IsInt64() || !r.Denom().IsInt64() {
		return fraction{}, false
	}
	f := fraction{r.Num().Int64(), r.Denom().Int64()}
	return f, isSmall(f.numerator) && f.denominator <= limit.Variable
}

// apply is [arithmetic] on fractions.
func (a fraction) apply(op scan.Kind, inverse bool, b fraction) value {
	switch {
	case op == scan.Plus && inverse:
		return reduced(a.numerator*b.denominator-b.numerator*a.denominator, a.denominator*b.denominator)
	case op == scan.Plus:
		return reduced(a.numerator*b.denominator+b.numerator*a.denominator, a.denominator*b.denominator)
	case inverse:
		return reduced(a.numerator*b.denominator, a.denominator*b.numerator)
	}
	return reduced(a.numerator*b.numerator, a.denominator*b.denominator)
}

func reduced(numerator, denominator int64) value {
	if denominator == 1 {
		return whole(numerator)
	}
	divisor, rest := max(denominator, -denominator), max(numerator, -numerator)
	for rest != 0 {
		divisor, rest = rest, divisor%rest
	}
	if denominator < 0 {
		divisor = -divisor
	}
	if divisor == denominator {
		return whole(numerator / divisor)
	}
	// Once a Rat has a value, Denom refers to its own denominator.
	r := new(big.Rat).SetInt64(numerator / divisor)
	r.Denom().SetInt64(denominator / divisor)
	return value{kind: fractionValue, ref: r}
}
