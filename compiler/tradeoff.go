package compiler

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/study/hull"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// TradeoffOptions adjust [Tradeoff].
type TradeoffOptions struct {
	// Of these, Exact adds fractions to the result, which is found exactly in any case. Gap lets the
	// search pass over corners that are within that share of the span of the probability, or of the
	// second measure, from the line between two others. WorstCase and NFA must be unset.
	Options
	// Between names two measures to trade at the greatest probability. If it is zero, the probability
	// is traded against the first objective.
	Between [2]string
	// Found, if set, is given the number of corners so far.
	Found func(corners int)
}

// A tradeoff is one call of Tradeoff. In terms of package hull, X is the first objective or measure,
// and Y is the second measure, or the probability with a minus sign.
type tradeoff struct {
	TradeoffOptions
	ctx     context.Context
	task    *model.Task
	hull    hull.Hull[*Answer]
	verdict model.Verdict
	// stopped is the budget's error, if one has run out.
	stopped error
}

// errImpossible ends the search for the corners of a task that has none.
var errImpossible = errors.New("the task is impossible")

// Tradeoff finds the corners of the best trade that a stochastic task offers, by solving it with
// other worth or minimize clauses. It sets the task's own worth aside. When a budget runs out, it
// returns the corners that it has.
func Tradeoff(ctx context.Context, task *model.Task, options TradeoffOptions) (*Front, error) {
	if err := options.check(task); err != nil {
		return nil, err
	}
	t := &tradeoff{TradeoffOptions: options, ctx: ctx, task: task}
	err := t.findEnds()
	if err == nil {
		err = t.hull.Refine(options.Gap, t.solveAt)
	}
	if err != nil && t.stopped == nil && !errors.Is(err, errImpossible) {
		return nil, err
	}
	return t.front(), nil
}

func (o TradeoffOptions) byWorth() bool { return o.Between == [2]string{} }

func (o TradeoffOptions) check(task *model.Task) error {
	switch {
	case task.Nondeterministic():
		return fmt.Errorf("a trade-off is between expectations, and %s has outcomes without probabilities; give them some, or sweep over a limit", lang.Quote(task.Name))
	case o.WorstCase || o.NFA:
		return errors.New("a trade-off is between optimal expectations, so it takes neither the worst case nor the NFA")
	case o.byWorth():
		return nil
	case o.Between[0] == o.Between[1]:
		return errors.New("the two measures of a trade-off must differ")
	}
	for _, name := range o.Between {
		if !slices.Contains(task.Measures(), name) {
			return fmt.Errorf("no service of %s has the measure %s", lang.Quote(task.Name), lang.Quote(name))
		}
	}
	return nil
}

func (t *tradeoff) findEnds() error {
	if err := t.addAt(new(big.Rat)); err != nil {
		return err
	}
	if !t.byWorth() {
		return t.addAt(nil)
	}
	greatest := one()
	if t.verdict < model.AlmostSure {
		atAnyPrice := *t.task
		atAnyPrice.Worth, atAnyPrice.Minimize = nil, t.task.Objectives()[:1]
		answer, err := t.solve(&atAnyPrice)
		if err != nil {
			return err
		}
		greatest = answer.probability().Low
	}
	// No worth is known beforehand that buys off every risk, but squaring soon finds one.
	for worth := big.NewRat(1000, 1); ; worth = new(big.Rat).Mul(worth, worth) {
		last := t.hull.Corners[len(t.hull.Corners)-1]
		if last.Data.probability().Low.Cmp(greatest) >= 0 {
			t.hull.Add(nil, last.Point)
			return nil
		}
		if err := t.addAt(worth); err != nil {
			return err
		}
	}
}

func (t *tradeoff) addAt(weight *big.Rat) error {
	p, err := t.solveAt(weight)
	if err == nil {
		t.hull.Add(weight, p)
	}
	return err
}

func (t *tradeoff) solveAt(weight *big.Rat) (p hull.Point[*Answer], err error) {
	if t.Found != nil {
		t.Found(len(t.hull.Corners))
	}
	varied := *t.task
	if t.byWorth() {
		varied.Worth = &model.Worth{Value: weight}
	} else {
		varied.Worth, varied.Minimize = nil, t.objectivesAt(weight)
	}
	p.Data, err = t.solve(&varied)
	switch {
	case err != nil:
	case t.byWorth():
		p.X, p.Y = p.Data.objective(0).Low, new(big.Rat).Neg(p.Data.probability().Low)
	default:
		p.X, p.Y = p.Data.measure(t.Between[0]).Low, p.Data.measure(t.Between[1]).Low
	}
	return p, err
}

// objectivesAt returns the minimize clause for a weight of the second measure. The measures also
// stand by themselves, so that solving with the clause shows their values.
func (t *tradeoff) objectivesAt(weight *big.Rat) []model.Objective {
	first, second := model.Alone(t.Between[0]), model.Alone(t.Between[1])
	first.Name, second.Name = sourceMeasure(first.Name), sourceMeasure(second.Name)
	switch {
	case weight == nil:
		return []model.Objective{second, first}
	case weight.Sign() == 0:
		return []model.Objective{first, second}
	}
	sum := model.Objective{
		Name:  first.Name + " + " + sourceNumber(weight) + " * " + second.Name,
		Terms: []model.Term{first.Terms[0], {Measure: t.Between[1], Weight: weight}},
	}
	return []model.Objective{sum, first, second}
}

// sourceMeasure spells a measure. The cost is a keyword, yet needs no quotes in an objective.
func sourceMeasure(name string) string {
	if name == model.Cost {
		return name
	}
	return lang.Quote(name)
}

// sourceNumber writes a number exactly, as source text.
func sourceNumber(x *big.Rat) string {
	if text, exact := decimalText(x); exact {
		return text
	}
	return x.Num().String() + " / " + x.Denom().String()
}

// solve returns an answer whose values are all exact.
func (t *tradeoff) solve(task *model.Task) (*Answer, error) {
	options := t.Options
	options.Exact, options.Gap = true, 0
	answer := Solve(t.ctx, task, options)
	t.verdict = max(t.verdict, answer.Verdict)
	switch {
	case answer.Stopped != nil:
		t.stopped = answer.Stopped
		return nil, t.stopped
	case answer.Verdict == model.Impossible:
		return nil, errImpossible
	}
	exact := answer.probability().fraction() != nil
	for i := range answer.objectives() {
		exact = exact && answer.objective(i).fraction() != nil
	}
	if !exact {
		return nil, errors.New("the solver gave a value that is not exact, which is a fault in compc")
	}
	return answer, nil
}
