// Package model is a checked specification: constants are evaluated, templates, families and loops
// are instantiated, variables are unfolded, and names are resolved and in NFC. Values may be shared,
// so treat them as read-only.
package model

import (
	"math/big"

	"example.com/compc/lang/source"
)

// A Spec is everything that a file and its imports declare.
type Spec struct {
	Services []*Service
	Tasks    []*Task
}

// A Task is a goal for a community of services.
type Task struct {
	Name string
	// Services is the community, in the order of declaration.
	Services []*Service
	// Requirements has an entry for each top-level conjunct of each require and ensure clause.
	Requirements []Requirement
	// Ignored lists the actions that the trace leaves out.
	Ignored      []string
	Expectations []Expectation
	// Minimize is nil without such a clause. See [Task.Objectives].
	Minimize []Objective
	Limits   []Limit
	// Worth is nil without such a clause.
	Worth *Worth
	// Start is nil if planning starts before the first step.
	Start *Start
	// Span covers the name in the declaration.
	Span source.Span
}

// Nondeterministic reports whether any transition of the community is.
func (t *Task) Nondeterministic() bool {
	for _, service := range t.Services {
		for _, state := range service.States {
			for i := range state.Transitions {
				if state.Transitions[i].Nondeterministic() {
					return true
				}
			}
		}
	}
	return false
}

// A Requirement is a formula that the trace must meet.
type Requirement struct {
	Formula *Formula
	// Ensured tells that runs which fail must meet it too.
	Ensured bool
	// Binding gives the values of the loop names around it, as in "i = 3, side = left".
	Binding string
	// Definition is set if the conjunct is a named formula that has conjuncts of its own.
	Definition *Definition
	// Span covers the conjunct as it is written in the task.
	Span source.Span
}

// A Definition is a named formula, split as a require clause is. Definitions may be shared.
type Definition struct {
	Conjuncts []Requirement
}

// A Verdict says how surely a task can be achieved. A better verdict is greater.
type Verdict int

// The verdicts.
const (
	// Unknown stands for a verdict that is not proven.
	Unknown Verdict = iota
	Impossible
	Possible
	AlmostSure
	Realizable
)

// String returns the verdict as the language spells it.
func (v Verdict) String() string {
	return [...]string{"unknown", "impossible", "possible", "almost_sure", "realizable"}[v]
}

// A Quantity is what an expect clause speaks of.
type Quantity int

// The quantities.
const (
	OfVerdict Quantity = iota
	OfProbability
	OfCost
	// OfMeasure is a measure other than the cost, which is one of the objectives by itself.
	OfMeasure
)

// An Expectation is an expect clause.
type Expectation struct {
	Quantity Quantity
	// Verdict is set for OfVerdict.
	Verdict Verdict
	// Comparison is one of < <= == >= >. It and Bound are set for the other quantities.
	Comparison string
	Bound      *big.Rat
	// Measure is set for OfMeasure.
	Measure string
	// Span covers the whole clause.
	Span source.Span
}
