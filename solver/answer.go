package solver

import (
	"errors"
	"math/big"
	"time"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/mdp"
)

// ErrMemory is the reason for stopping when Options.MaxMemory does not suffice.
var ErrMemory = budget.ErrMemory

// ErrGap is the reason for stopping when Options.Gap is met before the optimum is proven.
var ErrGap = errors.New("the orchestrator is within the gap")

// Options adjust Solve. The zero value is ready to use.
type Options struct {
	// Exact asks for values whose bounds coincide.
	Exact bool
	// WorstCase treats a stochastic task as nondeterministic.
	WorstCase bool
	// NFA makes the orchestrator pick the automaton's next state before it sees the outcome. The
	// answer is then that of the restricted problem, so it is a lower bound on the task's own.
	NFA bool
	// Full turns every reduction off.
	Full bool
	// VerdictOnly skips the values and the controller.
	VerdictOnly bool
	// Controller asks for Answer.Controller.
	Controller bool
	// Memory lets the controller have cells, where it would be unreasonably large without.
	Memory bool
	// Gap, if above 0, ends the work once the verdict is proven and some orchestrator is proven to
	// be within this share of the best probability and of the least first objective.
	Gap float64
	// MaxMemory bounds the solver's own tables, in bytes. Zero means no bound.
	MaxMemory int64
	// Progress, if set, is called a few times a second during long work, never concurrently.
	Progress func(Progress)
}

// Progress is a snapshot of unfinished work.
type Progress struct {
	Phase  string
	States int
	// Proven holds the bounds proven so far.
	Proven Result
}

// An Answer is what Solve found.
type Answer struct {
	Result
	// Stopped is nil if the work is complete. Otherwise it is ErrMemory, ErrGap or the context's
	// error.
	Stopped error
	// Controller is minimal, and nil unless it was asked for. An impossible task has one only if
	// steps are needed to meet its ensure clauses. It is optimal if Stopped is nil. Otherwise it
	// is the best that was found, if any was.
	Controller *Controller
	Stats      Stats
}

// A Result is what is proven about a task.
type Result struct {
	// Stochastic tells whether the task has a probability and an expected cost, or else a
	// worst-case cost.
	Stochastic bool
	// Verdict is Unknown unless AtLeast and AtMost, which bound it, coincide.
	Verdict, AtLeast, AtMost model.Verdict
	// Each value is nil if the task lacks it or nothing is known of it. In unfinished work, the
	// bounds of a cost hold provided that the task has that cost.
	// A cost is the value of the objective that is the cost by itself.
	Probability, ExpectedCost, WorstCaseCost *Value
	// Objectives is set if the task has a minimize clause.
	Objectives *Objectives
	// Gain is set for a stochastic task with a worth clause. It may be below 0.
	Gain *Value
	// Retries tells that success can be guaranteed, but that the orchestrator with these values
	// may retry for ever.
	Retries bool
	// Unsafe tells that no orchestrator is sure to meet the ensure clauses. The task is then
	// impossible.
	Unsafe bool
	// Plan is set in unfinished work, once some orchestrator has been found.
	Plan *Plan
}

// A Plan is what the best orchestrator found so far attains. Its cost bounds the task's only if it
// is proven to have the greatest probability, since a likelier orchestrator may cost more.
type Plan struct {
	// Probability is nil unless the task is stochastic, and Gain unless it also has a worth clause.
	// Cost is the first objective, and is nil for a worst case that cannot be guaranteed.
	Probability, Cost, Gain *Value
	// Gap is the least Options.Gap that this orchestrator is proven to meet, or nil if none is.
	Gap *big.Rat
}

// Objectives has a value for each of a task's objectives, in order. A value is nil if the task
// lacks it or nothing is known of it.
type Objectives struct {
	Values []*Value
}

// A Value is a number that is proven to lie between Low and High, inclusive.
type Value struct {
	// High is nil if no upper bound is known.
	Low, High *big.Rat
}

// Exact reports whether the bounds coincide.
func (v *Value) Exact() bool { return mdp.Bounds(*v).Exact() }

// Tight reports whether every number between the bounds is within a relative 1e-9 of the true
// one. All the values of a complete answer are tight.
func (v *Value) Tight() bool { return mdp.Bounds(*v).Tight() }

// Middle returns the number halfway between the bounds. High must be set.
func (v *Value) Middle() *big.Rat {
	sum := new(big.Rat).Add(v.Low, v.High)
	return sum.Mul(sum, big.NewRat(1, 2))
}

// A Controller is an orchestrator as a finite-state machine. It starts at node 0.
type Controller struct {
	Nodes []Node
}

// A Node asks a service for an action or, if Service is nil, uses a Cell or ends the run.
type Node struct {
	Service *model.Service
	Action  string
	// Next has an edge for each report that the service may make, in the order of its states.
	Next []Edge
	// Success tells how an ending node ends.
	Success bool
	// Cell is only set under Options.Memory. If Stores is set, the cell takes the Report of the one
	// edge as its value. Otherwise the node follows the edge whose Report is the cell's value, or
	// else the first.
	Cell   *Cell
	Stores bool
}

// A Cell is a place in a controller's memory, with its first value.
type Cell struct {
	Name, First string
}

// An Edge leads to Node when the service makes Report. State indexes a state in which it does.
type Edge struct {
	State, Node int
	Report      string
}

// Stats tell how an answer was reached.
type Stats struct {
	// Rules names the reductions that fired.
	Rules []string
	// States counts the product states that were touched.
	States int
	Phases []Phase
	// Growth says, of work that ran out of a budget, what grew and what would help.
	Growth string
}

// A Phase is the total time spent on one kind of work.
type Phase struct {
	Name string
	Time time.Duration
}
