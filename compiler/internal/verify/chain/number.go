package chain

import (
	"math"
	"math/big"
	"math/bits"

	"example.com/compc/compiler/internal/verify/figure"
)

// A number is at least 0, and never changes. There is no subtraction, so nothing cancels and
// relative errors stay small however slowly a chain converges.
type number[T any] interface {
	add(T) T
	mul(T) T
	quo(T) T
	// bytes estimates the memory that the number refers to.
	bytes() int
	figure() figure.Number
	// approximate may overflow or underflow.
	approximate() float64
}

// A fraction is an exact number.
type fraction struct{ *big.Rat }

func (x fraction) add(y fraction) fraction { return fraction{new(big.Rat).Add(x.Rat, y.Rat)} }
func (x fraction) mul(y fraction) fraction { return fraction{new(big.Rat).Mul(x.Rat, y.Rat)} }
func (x fraction) quo(y fraction) fraction { return fraction{new(big.Rat).Quo(x.Rat, y.Rat)} }
func (x fraction) bytes() int              { return 128 + (x.Num().BitLen()+x.Denom().BitLen())/4 }

func (x fraction) figure() figure.Number { return figure.Exactly(x.Rat) }

func (x fraction) approximate() float64 {
	f, _ := x.Float64()
	return f
}

// A wide is the floating-point number mantissa·2^exponent, whose exponent is too wide to underflow.
// The mantissa's top bit is set, except in the zero value.
type wide struct {
	mantissa uint64
	exponent int64
}

// rounding bounds the drift of one operation on wide numbers, where the drift of an approximation
// is the absolute logarithm of its ratio to the truth. Drifts add up under mul and quo, and the
// greater one prevails under add.
const rounding = 0x1p-62

var wideOne = wide{1 << 63, -63}

func wideOf(x *big.Rat) wide {
	if x.Sign() == 0 {
		return wide{}
	}
	f := new(big.Float).SetPrec(64).SetRat(x)
	exponent := f.MantExp(f)
	mantissa, _ := f.SetMantExp(f, 64).Uint64()
	return wide{mantissa, int64(exponent) - 64}
}

func (x wide) rat() *big.Rat {
	n := new(big.Int).SetUint64(x.mantissa)
	if x.exponent >= 0 {
		return new(big.Rat).SetInt(n.Lsh(n, uint(x.exponent)))
	}
	return new(big.Rat).SetFrac(n, new(big.Int).Lsh(big.NewInt(1), uint(-x.exponent)))
}

func (x wide) add(y wide) wide {
	switch {
	case x.mantissa == 0:
		return y
	case y.mantissa == 0:
		return x
	}
	exponent := max(x.exponent, y.exponent)
	sum, carry := bits.Add64(x.mantissa>>uint64(exponent-x.exponent), y.mantissa>>uint64(exponent-y.exponent), 0)
	return wide{sum>>(carry&1) | carry<<63, exponent + int64(carry)}
}

func (x wide) mul(y wide) wide {
	high, low := bits.Mul64(x.mantissa, y.mantissa)
	if high == 0 {
		return wide{}
	}
	short := ^high >> 63
	return wide{high<<short | low>>63&short, x.exponent + y.exponent + 64 - int64(short)}
}

func (x wide) quo(y wide) wide {
	switch {
	case x.mantissa == 0:
		return wide{}
	case x.mantissa < y.mantissa:
		q, _ := bits.Div64(x.mantissa, 0, y.mantissa)
		return wide{q, x.exponent - y.exponent - 64}
	}
	q, _ := bits.Div64(x.mantissa>>1, x.mantissa<<63, y.mantissa)
	return wide{q, x.exponent - y.exponent - 63}
}

func (x wide) figure() figure.Number { return figure.Scaled(x.mantissa, int(x.exponent)) }

func (x wide) approximate() float64 { return math.Ldexp(float64(x.mantissa), int(x.exponent)) }

func (wide) bytes() int { return 0 }

func (x wide) less(y wide) bool {
	if x.mantissa == 0 || y.mantissa == 0 || x.exponent == y.exponent {
		return x.mantissa < y.mantissa
	}
	return x.exponent < y.exponent
}
