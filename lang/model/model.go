// Package model is a checked specification: constants are evaluated, templates and arrays are
// instantiated, and names are resolved and in NFC. Values may be shared, so treat them as read-only.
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

// A Service is a state machine that the orchestrator can ask for actions.
type Service struct {
	// Name includes the index of an array's member, as in "press[2]".
	Name    string
	States  []State
	Initial int
	// Span covers the name in the declaration.
	Span source.Span
}

// A State lists each of its actions once.
type State struct {
	Name        string
	Final       bool
	Transitions []Transition
	// Span covers the name in the declaration, which may be a template's.
	Span source.Span
}

// A Transition is an action on offer.
type Transition struct {
	Action string
	// Outcomes is not empty, and its targets differ.
	Outcomes []Outcome
	// Cost is at least 0.
	Cost *big.Rat
	// Span covers the whole transition, which may be a template's.
	Span source.Span
}

// An Outcome is a state in which a service may land.
type Outcome struct {
	// Target indexes the service's States.
	Target int
	// Probability is above 0, and a transition's sum to 1. A lone outcome has 1.
	// It is nil in every outcome of a nondeterministic transition.
	Probability *big.Rat
}

// Nondeterministic reports whether the transition has several outcomes and no probabilities.
func (t *Transition) Nondeterministic() bool { return t.Outcomes[0].Probability == nil }

// A Task is a goal for a community of services.
type Task struct {
	Name string
	// Services is the community, in the order of declaration.
	Services []*Service
	// Requirements has an entry for each top-level conjunct of each require clause.
	Requirements []Requirement
	// Ignored lists the actions that the trace leaves out.
	Ignored      []string
	Expectations []Expectation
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
	// Span covers the conjunct as it is written in the task.
	Span source.Span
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
)

// An Expectation is an expect clause.
type Expectation struct {
	Quantity Quantity
	// Verdict is set for OfVerdict.
	Verdict Verdict
	// Comparison is one of < <= == >= >. It and Bound are set for the other quantities.
	Comparison string
	Bound      *big.Rat
	// Span covers the whole clause.
	Span source.Span
}
