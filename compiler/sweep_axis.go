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
	// Warning is set by [ParseAxis] if the text is unlikely to say what was meant.
	Warning string
}

// A Setting is a value of a constant.
type Setting struct {
	// Text is exact source text, such as "0.25", "5%" or "1/3".
	Text string
	// Number is exact too, unless it takes endless digits.
	Number json.Number
}

// IsAxis reports whether the text of a setting is a range or a list, and not one value.
func IsAxis(text string) bool { return strings.Contains(text, ":") || len(listItems(text)) > 1 }

// listItems cuts text at the commas that are in no brackets.
func listItems(text string) []string {
	var items []string
	start, depth := 0, 0
	for i, r := range text {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case r == ',' && depth == 0:
			items, start = append(items, text[start:i]), i+1
		}
	}
	return append(items, text[start:])
}

// ParseAxis reads a range of the form FROM:TO:STEP, or a list of numbers and ranges with commas
// between. The steps are exact, so TO is included just if a whole number of them leads to it.
func ParseAxis(name, text string) (Axis, error) {
	axis := Axis{Name: name}
	items := listItems(text)
	for i, item := range items {
		if len(items) == 1 || strings.Contains(item, ":") {
			if err := axis.addRange(item); err != nil {
				return Axis{}, err
			}
			continue
		}
		value, err := lang.ParseNumber(item)
		if err != nil {
			return Axis{}, fmt.Errorf("in item %d of the list: %w", i+1, err)
		}
		axis.Values = append(axis.Values, newSetting(value, strings.Contains(item, "%")))
	}
	return axis, nil
}

func (a *Axis) addRange(text string) error {
	parts := strings.Split(text, ":")
	if len(parts) != 3 {
		return errors.New("a range is FROM:TO:STEP, such as 0:1:0.1 or 0%:50%:5%, and a list is like 0.1,0.2,0.5")
	}
	var numbers [3]*big.Rat
	for i, part := range parts {
		number, err := lang.ParseNumber(part)
		if err != nil {
			return fmt.Errorf("in %s: %w", [...]string{"FROM", "TO", "STEP"}[i], err)
		}
		numbers[i], parts[i] = number, strings.TrimSpace(part)
	}
	from, to, step := numbers[0], numbers[1], numbers[2]
	if step.Sign() == 0 {
		return errors.New("STEP must not be 0")
	}
	// PRISM puts the step in the middle.
	hint := ""
	if to.Sign() != 0 && countSteps(from, step, to).Cmp(one()) >= 0 {
		hint = fmt.Sprintf("; the order is FROM:TO:STEP, so did you mean %s:%s:%s?", parts[0], parts[2], parts[1])
	}
	steps := countSteps(from, to, step)
	switch {
	case steps.Sign() < 0 && hint != "":
		return errors.New("STEP leads away from TO" + hint)
	case steps.Sign() < 0:
		return errors.New("STEP leads away from TO; a range that falls needs a negative STEP, and one that rises a positive one")
	case steps.Cmp(big.NewRat(int64(maxPoints-len(a.Values)), 1)) >= 0:
		return errTooManyPoints
	case steps.Cmp(one()) < 0 && (steps.Sign() > 0 || hint != ""):
		a.Warning = fmt.Sprintf("the step %s exceeds the range from %s to %s, which thus gives %[2]s alone%[4]s", parts[2], parts[0], parts[1], hint)
	}
	value := new(big.Rat).Set(from)
	for range new(big.Int).Quo(steps.Num(), steps.Denom()).Int64() + 1 {
		a.Values = append(a.Values, newSetting(value, strings.Contains(text, "%")))
		value.Add(value, step)
	}
	return nil
}

func countSteps(from, to, step *big.Rat) *big.Rat {
	length := new(big.Rat).Sub(to, from)
	return length.Quo(length, step)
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
