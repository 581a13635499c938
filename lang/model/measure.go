package model

import (
	"math/big"

	"example.com/compc/lang/source"
)

// Cost is the measure that every transition has.
const Cost = "cost"

// An Amount is so much of a measure. It is at least 0.
type Amount struct {
	Measure string
	Value   *big.Rat
}

// Amount returns the transition's amount of a measure.
func (t *Transition) Amount(measure string) *big.Rat {
	if measure == Cost {
		return t.Cost
	}
	return amountOf(t.Amounts, measure)
}

func amountOf(amounts []Amount, measure string) *big.Rat {
	for _, amount := range amounts {
		if amount.Measure == measure {
			return amount.Value
		}
	}
	return new(big.Rat)
}

// An Objective is a weighted sum of measures.
type Objective struct {
	// Name is its text in the canonical layout, as in "cost + 0.5 * time".
	Name string
	// Terms lists each measure once.
	Terms []Term
	Span  source.Span
}

// A Term is a measure with a weight of at least 0.
type Term struct {
	Measure string
	Weight  *big.Rat
}

// Alone returns the objective that is one measure by itself.
func Alone(measure string) Objective {
	return Objective{Name: measure, Terms: []Term{{measure, big.NewRat(1, 1)}}}
}

// Is reports whether the objective is the measure by itself.
func (o Objective) Is(measure string) bool {
	return len(o.Terms) == 1 && o.Terms[0].Measure == measure && o.Terms[0].Weight.Cmp(big.NewRat(1, 1)) == 0
}

// Of returns what a transition adds to the objective.
func (o Objective) Of(t *Transition) *big.Rat { return o.total(t.Amount) }

func (o Objective) total(amount func(measure string) *big.Rat) *big.Rat {
	if len(o.Terms) == 1 && o.Terms[0].Weight.IsInt() && o.Terms[0].Weight.Num().BitLen() == 1 {
		return amount(o.Terms[0].Measure)
	}
	sum := new(big.Rat)
	for _, term := range o.Terms {
		sum.Add(sum, new(big.Rat).Mul(term.Weight, amount(term.Measure)))
	}
	return sum
}

// Objectives returns what the task minimises, most important first.
func (t *Task) Objectives() []Objective {
	if t.Minimize == nil {
		return []Objective{Alone(Cost)}
	}
	return t.Minimize
}

// Measures lists the cost, and then each other measure that the community has, as they first come.
func (t *Task) Measures() []string {
	measures, seen := []string{Cost}, map[string]bool{Cost: true}
	for _, service := range t.Services {
		for _, state := range service.States {
			for _, transition := range state.Transitions {
				for _, amount := range transition.Amounts {
					if !seen[amount.Measure] {
						seen[amount.Measure] = true
						measures = append(measures, amount.Measure)
					}
				}
			}
		}
	}
	return measures
}

// A Limit lets a run succeed only if its total of an objective is at most Bound.
type Limit struct {
	Objective Objective
	Bound     *big.Rat
	// Binding is as for a [Requirement].
	Binding string
	// Span covers the whole clause.
	Span source.Span
}

// Worth is what success is worth, in units of the first objective. It is at least 0.
type Worth struct {
	Value *big.Rat
	// Span covers the whole clause.
	Span source.Span
}
