// Package number reads, bounds and writes the language's exact numbers.
package number

import (
	"errors"
	"math/big"
	"strconv"
	"strings"

	"example.com/compc/lang/internal/limit"
)

// ErrTooLong stands for a number whose numerator or denominator has too many digits.
var ErrTooLong = errors.New("this number has more than the limit of " + limit.Text(limit.Digits) + " digits")

var (
	tooLong = new(big.Int).Exp(big.NewInt(10), big.NewInt(limit.Digits), nil)
	hundred = big.NewRat(100, 1)
)

// Parse returns the value of a well-formed literal, such as 3, 0.25, 1e-3 or 5%.
func Parse(literal string) (*big.Rat, error) {
	text, percent := strings.CutSuffix(literal, "%")
	mantissa, exponent := text, 0
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		var err error
		mantissa = text[:i]
		exponent, err = strconv.Atoi(text[i+1:])
		if err != nil || exponent > 2*limit.Digits || exponent < -2*limit.Digits {
			return nil, ErrTooLong
		}
	}
	if percent {
		exponent -= 2
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	if len(whole)+len(fraction) > limit.Digits {
		return nil, ErrTooLong
	}
	digits, ok := new(big.Int).SetString(whole+fraction, 10)
	if !ok {
		return nil, strconv.ErrSyntax
	}
	value := new(big.Rat)
	exponent -= len(fraction)
	switch {
	case exponent < 0:
		value.SetFrac(digits, powerOfTen(-exponent))
	case exponent > 0:
		value.SetInt(digits.Mul(digits, powerOfTen(exponent)))
	default:
		value.SetInt(digits)
	}
	if !Fits(value) {
		return nil, ErrTooLong
	}
	return value, nil
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// Fits reports whether a number is within the limit on digits.
func Fits(value *big.Rat) bool {
	return value.Num().CmpAbs(tooLong) < 0 && (value.IsInt() || value.Denom().Cmp(tooLong) < 0)
}

// Exact writes a number as source text: a decimal if one is exact, or else a fraction.
func Exact(value *big.Rat) string {
	if places, exact := value.FloatPrec(); exact {
		return value.FloatString(places)
	}
	return value.RatString()
}

// Percent writes a number as a percentage if one is exact, or else as a fraction.
func Percent(value *big.Rat) string {
	if _, exact := value.FloatPrec(); exact {
		return Exact(new(big.Rat).Mul(value, hundred)) + "%"
	}
	return value.RatString()
}

// Brief writes a number for a message: exactly if that is short.
func Brief(value *big.Rat) string {
	const most = 40
	if text := Exact(value); len(text) <= most {
		return text
	}
	return "about " + new(big.Float).SetRat(value).Text('g', 15)
}
