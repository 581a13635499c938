package problem

import (
	"encoding/binary"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// A labeller works out the amounts and probabilities of steps.
type labeller struct {
	stochastic bool
	objectives []model.Objective
	// measures lists those that an objective or a limit counts.
	measures []string
}

func newLabeller(task *model.Task, stochastic bool) labeller {
	l := labeller{stochastic: stochastic, objectives: task.Objectives()}
	counted := slices.Clone(l.objectives)
	for _, limit := range task.Limits {
		counted = append(counted, limit.Objective)
	}
	for _, objective := range counted {
		for _, term := range objective.Terms {
			if term.Weight.Sign() > 0 && !slices.Contains(l.measures, term.Measure) {
				l.measures = append(l.measures, term.Measure)
			}
		}
	}
	return l
}

// appendLabel appends a text that is equal only for steps with the same amounts and probabilities.
func (l *labeller) appendLabel(text []byte, step Step) []byte {
	for _, measure := range l.measures {
		text = appendRat(text, step.Transition.Amount(measure))
	}
	text = appendInt(text, int32(len(step.Order)))
	if l.stochastic {
		for _, outcome := range step.Order {
			text = appendRat(text, step.Transition.Outcomes[outcome].Probability)
		}
	}
	return text
}

func (l *labeller) newLabel(step Step) graph.Label {
	amounts, prob := make([]*big.Rat, len(l.objectives)), make([]*big.Rat, len(step.Order))
	for i, objective := range l.objectives {
		amounts[i] = objective.Of(step.Transition)
	}
	for i, outcome := range step.Order {
		prob[i] = step.Transition.Outcomes[outcome].Probability
		if !l.stochastic {
			prob[i] = big.NewRat(1, int64(len(prob)))
		}
	}
	return graph.NewVectorLabel(amounts, prob...)
}

func (l *lowering) setObjectives() {
	l.Objectives = len(l.objectives)
	if l.Objectives > 1 {
		l.Features |= Ranked
	}
	if l.task.Worth != nil && l.Stochastic {
		l.Worth = l.task.Worth.Value
		l.Features |= Priced
	}
}

// setLimits keeps the limits that some move counts toward.
func (l *lowering) setLimits() {
	for _, limit := range l.task.Limits {
		left := l.task.Start.Left(limit)
		if left.Sign() < 0 {
			l.Hopeless = true
			continue
		}
		amounts := []*big.Rat{graph.Link: new(big.Rat)}
		for _, move := range l.FirstMoves[graph.Link+1:] {
			t := l.Units[move.Unit].Members[0].Step(move).Transition
			amounts = append(amounts, limit.Objective.Of(t))
		}
		if scaled, counts := l.scale(amounts, left); counts {
			l.Limits = append(l.Limits, scaled)
			l.Features |= Limited
		}
	}
}

// scale measures amounts in their greatest common divisor, unless all are 0. Totals are multiples
// of it, so rounding the bound down changes nothing.
func (l *lowering) scale(amounts []*big.Rat, bound *big.Rat) (limit Limit, counts bool) {
	denominator, divisor := big.NewInt(1), new(big.Int)
	for _, amount := range amounts {
		l.budget.Tick(32 + denominator.BitLen())
		linear.LCM(denominator, amount.Denom())
	}
	for _, amount := range amounts {
		l.budget.Tick(64 + denominator.BitLen())
		l.budget.Reserve(48 + denominator.BitLen()/8)
		scaled := linear.Scaled(amount, denominator)
		limit.Amounts = append(limit.Amounts, scaled)
		divisor.GCD(nil, nil, divisor, scaled)
	}
	if divisor.Sign() == 0 {
		return Limit{}, false
	}
	for _, amount := range limit.Amounts {
		amount.Quo(amount, divisor)
	}
	limit.Bound = new(big.Int).Mul(bound.Num(), denominator)
	limit.Bound.Quo(limit.Bound, divisor.Mul(divisor, bound.Denom()))
	return limit, true
}

func appendInt(text []byte, n int32) []byte { return binary.AppendVarint(text, int64(n)) }

func appendRat(text []byte, x *big.Rat) []byte {
	text = appendWords(text, x.Num().Bits())
	if x.IsInt() {
		return appendWords(text, nil)
	}
	return appendWords(text, x.Denom().Bits())
}

func appendWords(text []byte, words []big.Word) []byte {
	text = appendInt(text, int32(len(words)))
	for _, word := range words {
		text = binary.AppendUvarint(text, uint64(word))
	}
	return text
}

// compare is x.Cmp(y), which allocates, with a short cut for the usual cases.
func compare(x, y *big.Rat) int {
	switch {
	case x == y:
		return 0
	case x.IsInt() && y.IsInt(), !x.IsInt() && !y.IsInt() && x.Denom().Cmp(y.Denom()) == 0:
		return x.Num().Cmp(y.Num())
	}
	return x.Cmp(y)
}
