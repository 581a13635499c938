// Package replay runs an orchestrator against a task along all its runs at once. The result is the
// product of the orchestrator's nodes, the services' states, what the formulas still demand and what
// the limits still allow.
//
// One thing is left out, or a line of n machines that each stop in one of two states would have
// 2^n product states: once no path from the current node asks a service again, its state is
// forgotten. It can then matter in two ways. Not being final rules success out for good, just as
// a violated formula does. And what formulas observe of it stays true or false, which their
// monitor keeps for as long as it can make a difference.
//
// An orchestrator with memory may come back to all its machines again and again. Where that makes
// the product large, it is followed one part at a time. See serial.go.
package replay

import (
	"slices"

	"example.com/compc/lang/model"
)

// A Graph holds the states that the orchestrator's runs reach, numbered breadth first from the
// start, which is 0.
type Graph struct {
	// Stochastic may be set before exploring, to tell that the worst run is not wanted.
	Stochastic bool

	states     []State
	successors []int32
	// serial is set if the parts' runs stand one after another.
	serial *serial
}

// A State is a point in a run. Where the run ends, Service and Transition are nil.
type State struct {
	// Service is asked for the action of Transition.
	Service    *model.Service
	Transition *model.Transition
	// Node indexes the orchestrator's nodes. It is -1 in the one state where runs have succeeded.
	Node int32

	parent, firstSuccessor int32
	// segment is the part whose runs a serial graph follows here.
	segment int32
}

// What stands in for a node where a run has none.
const (
	succeeded = -1
	unhandled = -2
)

// Len returns the number of states.
func (g *Graph) Len() int { return len(g.states) }

// State returns a state by its number.
func (g *Graph) State(s int32) State { return g.states[s] }

// Transition returns what is taken in a state, or nil where the run ends.
func (g *Graph) Transition(s int32) *model.Transition { return g.states[s].Transition }

// Succeeded reports whether the goal holds in a state. Where a run ends otherwise, it has failed.
func (g *Graph) Succeeded(s int32) bool { return g.states[s].Node == succeeded }

// Successors returns a state for each outcome of a state's transition. They need not differ.
func (g *Graph) Successors(s int32) []int32 {
	state := &g.states[s]
	if state.Transition == nil {
		return nil
	}
	return g.successors[state.firstSuccessor:][:len(state.Transition.Outcomes)]
}

// open gives a state its request. Its successors are the next to be added.
func (g *Graph) open(s int32, service *model.Service, transition *model.Transition) {
	state := &g.states[s]
	state.Service, state.Transition, state.firstSuccessor = service, transition, int32(len(g.successors))
}

// A Step is a request and its outcome.
type Step struct {
	Node       int
	Service    *model.Service
	Transition *model.Transition
	// Outcome indexes the transition's Outcomes.
	Outcome int
}

// Target returns the state in which the service lands.
func (s Step) Target() *model.State {
	return &s.Service.States[s.Transition.Outcomes[s.Outcome].Target]
}

// Report returns what the service reports.
func (s Step) Report() string { return s.Service.Report(s.Transition, s.Outcome) }

// Step returns the step from a state by one of its outcomes.
func (g *Graph) Step(s int32, outcome int) Step {
	state := &g.states[s]
	return Step{int(state.Node), state.Service, state.Transition, outcome}
}

// RunTo returns a shortest run from the start to a state.
func (g *Graph) RunTo(s int32) []Step { return g.Run(g.PathTo(s)) }

// PathTo returns a shortest path from the start to a state, which in a serial graph is no run yet.
func (g *Graph) PathTo(s int32) []Step {
	var run []Step
	for s != 0 {
		parent := g.states[s].parent
		run = append(run, g.Step(parent, slices.Index(g.Successors(parent), s)))
		s = parent
	}
	slices.Reverse(run)
	return run
}
