package compiler

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang"
)

// maxPoints bounds a sweep, since all its results are kept.
const maxPoints = 100_000

var errTooManyPoints = errors.New("that makes more than the limit of 100,000 points; take larger steps")

// An Axis is a constant, with the values that a [Sweep] gives it.
type Axis struct {
	Name   string
	Values []Setting
}

// A Setting is a value of a constant.
type Setting struct {
	// Text is exact source text, such as "0.25", "5%" or "1/3".
	Text string
	// Number is exact too, unless it takes endless digits.
	Number json.Number
}

// ParseAxis reads a range of the form FROM:TO:STEP. The steps are exact, so TO is included just if
// a whole number of them leads to it.
func ParseAxis(name, text string) (Axis, error) {
	parts := strings.Split(text, ":")
	if len(parts) != 3 {
		return Axis{}, errors.New("a range is FROM:TO:STEP, such as 0:1:0.1 or 0%:50%:5%")
	}
	var numbers [3]*big.Rat
	for i, part := range parts {
		var err error
		if numbers[i], err = lang.ParseNumber(part); err != nil {
			return Axis{}, fmt.Errorf("in %s: %w", [...]string{"FROM", "TO", "STEP"}[i], err)
		}
	}
	value, to, step := new(big.Rat).Set(numbers[0]), numbers[1], numbers[2]
	if step.Sign() == 0 {
		return Axis{}, errors.New("STEP must not be 0")
	}
	steps := new(big.Rat).Sub(to, value)
	if steps.Quo(steps, step).Sign() < 0 {
		return Axis{}, errors.New("STEP leads away from TO; a range that falls needs a negative STEP, and one that rises a positive one")
	}
	if steps.Cmp(big.NewRat(maxPoints, 1)) >= 0 {
		return Axis{}, errTooManyPoints
	}
	axis := Axis{Name: name}
	for range new(big.Int).Quo(steps.Num(), steps.Denom()).Int64() + 1 {
		axis.Values = append(axis.Values, newSetting(value, strings.Contains(text, "%")))
		value.Add(value, step)
	}
	return axis, nil
}

func newSetting(value *big.Rat, percent bool) Setting {
	number, exact := decimalText(value)
	if !exact {
		return Setting{value.RatString(), json.Number(number)}
	}
	text := number
	if percent {
		text, _ = decimalText(new(big.Rat).Mul(value, big.NewRat(100, 1)))
		text += "%"
	}
	return Setting{text, json.Number(number)}
}

// decimalText writes a number as a decimal, and reports whether that is exact.
func decimalText(value *big.Rat) (text string, exact bool) {
	size := new(big.Rat).Abs(value)
	rounded := decimal.Round(size, decimal.Digits, decimal.Nearest)
	places, exact := value.FloatPrec()
	switch {
	case exact && rounded.Rat().Cmp(size) != 0:
		return value.FloatString(places), true
	case value.Sign() < 0:
		return "-" + rounded.String(), exact
	default:
		return rounded.String(), exact
	}
}
