package compiler

import (
	"cmp"
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// briefDigits is the precision of summaries and of bounds in text.
const briefDigits = 6

// An interval is what is known of one value, from its bounds and the verdict together. Its ends
// can be open, as a verdict alone proves that a probability is above 0 or below 1.
type interval struct {
	solver.Value
	lowOpen, highOpen bool
	// assumed tells that the task may yet turn out to lack the value.
	assumed bool
}

func point(x *big.Rat) *interval { return &interval{Value: solver.Value{Low: x, High: x}} }

func one() *big.Rat { return big.NewRat(1, 1) }

// verdicts returns the worst and the best verdict that are still possible.
func (a *Answer) verdicts() (atLeast, atMost model.Verdict) {
	switch {
	case a.Verdict != model.Unknown:
		return a.Verdict, a.Verdict
	case a.AtMost == model.Unknown:
		return max(a.AtLeast, model.Impossible), model.Realizable
	default:
		return max(a.AtLeast, model.Impossible), a.AtMost
	}
}

// probability returns nil if the task has none.
func (a *Answer) probability() *interval {
	atLeast, atMost := a.verdicts()
	switch {
	case !a.Stochastic:
		return nil
	case atLeast >= model.AlmostSure && !a.hasWorth:
		return point(one())
	case atMost == model.Impossible:
		return point(new(big.Rat))
	}
	p := &interval{Value: solver.Value{Low: new(big.Rat), High: one()}}
	if v := a.Probability; v != nil {
		p.Low = v.Low
		if v.High != nil && v.High.Cmp(p.High) < 0 {
			p.High = v.High
		}
	}
	p.lowOpen = p.Low.Sign() == 0 && atLeast >= model.Possible && !a.hasWorth
	p.highOpen = p.High.Cmp(one()) == 0 && atMost <= model.Possible
	return p
}

// objectives returns what the task minimises, most important first.
func (a *Answer) objectives() []model.Objective {
	return (&model.Task{Minimize: a.minimize}).Objectives()
}

// objective returns the expected or worst-case value of one of the objectives, or nil if the task
// is proven to have none.
func (a *Answer) objective(index int) *interval {
	value, needs := a.WorstCaseCost, model.Realizable
	if a.Stochastic {
		value, needs = a.ExpectedCost, model.Possible
	}
	if !a.objectives()[index].Is(model.Cost) {
		value = nil
	}
	if a.Objectives != nil && index < len(a.Objectives.Values) {
		value = cmp.Or(a.Objectives.Values[index], value)
	}
	atLeast, atMost := a.verdicts()
	switch {
	case a.hasWorth && a.Verdict == model.Impossible && value != nil:
		// A verified orchestrator that always gives up still has values, as they are over all runs.
		return &interval{Value: *value}
	case atMost < needs:
		return nil
	case value == nil:
		value = &solver.Value{Low: new(big.Rat)}
	}
	return &interval{Value: *value, assumed: atLeast < needs}
}

// measure returns the value of the objective that is a measure by itself, or nil if there is none.
func (a *Answer) measure(name string) *interval {
	index := slices.IndexFunc(a.objectives(), func(o model.Objective) bool { return o.Is(name) })
	if index < 0 {
		return nil
	}
	return a.objective(index)
}

func (a *Answer) cost() *interval { return a.measure(model.Cost) }

// gain returns nil if the task has none, or nothing is known of it.
func (a *Answer) gain() *interval {
	if a.Gain == nil || a.Gain.Low == nil {
		return nil
	}
	atLeast, atMost := a.verdicts()
	return &interval{Value: *a.Gain, assumed: atLeast < model.Possible && atMost >= model.Possible}
}

// proven reports whether the value exists and is known to a relative 1e-9.
func (i *interval) proven() bool {
	if i == nil || i.assumed || i.High == nil {
		return false
	}
	magnitude := i.Value
	if i.High.Sign() < 0 {
		magnitude = solver.Value{Low: new(big.Rat).Neg(i.High), High: new(big.Rat).Neg(i.Low)}
	}
	return magnitude.Exact() || magnitude.Tight()
}

// signs tells which of value < x, value == x and value > x are still possible.
func (i *interval) signs(x *big.Rat) (less, equal, greater bool) {
	low, high := i.Low.Cmp(x), 1
	if i.High != nil {
		high = i.High.Cmp(x)
	}
	equal = (low < 0 || low == 0 && !i.lowOpen) && (high > 0 || high == 0 && !i.highOpen)
	return low < 0, equal, high > 0
}

func (i *interval) contains(x *big.Rat) bool {
	_, equal, _ := i.signs(x)
	return equal
}

// number returns the shortest decimal within a proven interval or, if that is too long, a near one.
func (i *interval) number() decimal.Number {
	middle := i.Low
	if !i.Exact() {
		middle = i.Middle()
	}
	if n, ok := decimal.Shortest(middle, i.contains); ok {
		return n
	}
	return roundBelowOne(middle, decimal.Digits)
}

// roundBelowOne rounds to nearest, but never up to 1, which would read as certainty.
func roundBelowOne(x *big.Rat, digits int) decimal.Number {
	for ; digits <= decimal.Digits; digits++ {
		if n := decimal.Round(x, digits, decimal.Nearest); !n.IsOne() || x.Cmp(one()) >= 0 {
			return n
		}
	}
	return decimal.Round(x, decimal.Digits, decimal.Down)
}

// outward returns the ends, rounded away from each other. High is empty if there is none.
func (i *interval) outward(digits int) (low, high string) {
	if i.High != nil {
		high = decimal.Round(i.High, digits, decimal.Up).String()
	}
	return decimal.Round(i.Low, digits, decimal.Down).String(), high
}
