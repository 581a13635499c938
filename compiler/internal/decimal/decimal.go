// Package decimal writes rationals as decimal numbers that are valid in JSON and in source text.
// It never goes through float64, so 1e-600 is as good a number as any other.
package decimal

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Digits is the most significant digits that survive a reader's conversion to float64.
const Digits = 15

// A Mode says which way to round.
type Mode int

// The modes.
const (
	Nearest Mode = iota
	Down
	Up
)

// A Number is a decimal of a few significant digits.
type Number struct {
	// The value is mantissa × 10^exponent.
	mantissa int64
	exponent int
}

// Round rounds x to at most 18 significant digits. Down is toward minus infinity.
func Round(x *big.Rat, digits int, mode Mode) Number {
	switch x.Sign() {
	case 0:
		return Number{}
	case -1:
		mirrored := [...]Mode{Nearest: Nearest, Down: Up, Up: Down}[mode]
		n := Round(new(big.Rat).Neg(x), digits, mirrored)
		return Number{-n.mantissa, n.exponent}
	}
	limit := power(digits)
	// The estimate of the leading digit's place is too low, by 2 at most.
	place := int(math.Floor(float64(x.Num().BitLen()-x.Denom().BitLen()-1)*math.Log10(2) - 0.01))
	for exponent := place - digits + 1; ; exponent++ {
		numerator := new(big.Int).Mul(x.Num(), power(-exponent))
		denominator := new(big.Int).Mul(x.Denom(), power(exponent))
		quotient, rest := numerator.QuoRem(numerator, denominator, new(big.Int))
		if quotient.Cmp(limit) >= 0 {
			continue
		}
		n := Number{quotient.Int64(), exponent}
		if mode == Up && rest.Sign() != 0 || mode == Nearest && rest.Lsh(rest, 1).Cmp(denominator) >= 0 {
			n.mantissa++
		}
		for n.mantissa%10 == 0 {
			n.mantissa /= 10
			n.exponent++
		}
		return n
	}
}

// power returns 10^n, or 1 if n is negative.
func power(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// Shortest returns the number with the fewest digits, up to Digits, that is next to x and that
// fits accepts.
func Shortest(x *big.Rat, fits func(*big.Rat) bool) (Number, bool) {
	for digits := 1; digits <= Digits; digits++ {
		for _, mode := range []Mode{Nearest, Down, Up} {
			if n := Round(x, digits, mode); fits(n.Rat()) {
				return n, true
			}
		}
	}
	return Number{}, false
}

// Rat returns the value of n.
func (n Number) Rat() *big.Rat {
	numerator := big.NewInt(n.mantissa)
	return new(big.Rat).SetFrac(numerator.Mul(numerator, power(n.exponent)), power(-n.exponent))
}

// IsOne reports whether n is 1.
func (n Number) IsOne() bool { return n == Number{1, 0} }

// String uses an exponent only for numbers that would otherwise need many zeros.
func (n Number) String() string {
	if n.mantissa < 0 {
		return "-" + Number{-n.mantissa, n.exponent}.String()
	}
	digits := strconv.FormatInt(n.mantissa, 10)
	point := len(digits) + n.exponent
	switch {
	case point < -5 || point > Digits:
		return strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + "e" + strconv.Itoa(point-1)
	case point <= 0:
		return "0." + strings.Repeat("0", -point) + digits
	case n.exponent < 0:
		return digits[:point] + "." + digits[point:]
	default:
		return digits + strings.Repeat("0", n.exponent)
	}
}
