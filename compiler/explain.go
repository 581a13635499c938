package compiler

import (
	"context"
	"encoding/json"
	"fmt"

	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/solver/budget"
)

// The values of Explanation.Cause. The first four are for an impossible task.
const (
	// CauseContradiction means that no sequence of actions meets the conflicting requirements.
	CauseContradiction = "contradiction"
	// CauseMissingAction means that they need an action that the community does not offer.
	CauseMissingAction = "missing-action"
	// CauseOrder means that the services cannot perform their actions in an order that meets them.
	CauseOrder = "order"
	// CauseFinalStates means that the services cannot meet them and end in final states.
	CauseFinalStates = "final-states"
	// CauseDefeat means that outcomes can put success out of reach.
	CauseDefeat = "defeat"
	// CauseLoop means that outcomes can hold the orchestrator in a loop. The task may still be
	// realizable, by a dearer orchestrator.
	CauseLoop = "loop"
)

// An Explanation tells why a task has its answer. Unlike an [Answer], it refers to the source. It is
// also its own JSON form. Its sentences are plain text, with pieces of source between backticks.
type Explanation struct {
	// Reason says why success is not certain, and Cause is its code. Either may be empty.
	Reason string `json:"reason,omitempty"`
	Cause  string `json:"cause,omitempty"`
	// Conflict holds requirements that cannot be met together. It is nil unless the task is
	// impossible, and empty if a service can never reach a final state.
	Conflict []Remark `json:"conflict,omitzero"`
	// Minimal tells that none of them can be left out. That is proven unless a budget runs out.
	Minimal bool `json:"minimal,omitempty"`
	// Story is a run that shows the Reason.
	Story *Run `json:"story,omitempty"`
	// Blame points at the services, states, transitions or actions behind the Reason.
	Blame []Remark `json:"blame,omitempty"`

	// Run is the most likely of the orchestrator's runs that succeed. For a nondeterministic task it
	// is the dearest or, unless the task is realizable, the shortest.
	Run *Run `json:"run,omitempty"`
	// Costs splits the expected cost given success, or the cost of a nondeterministic task's Run:
	// by service and action, by service, and by action.
	Costs []Breakdown `json:"costs,omitempty"`
	// Losses splits the chance of failure by the outcome that puts success out of reach.
	Losses *Breakdown `json:"losses,omitempty"`

	// Unfinished names the budget that cut the explanation short, as TaskReport.Stopped does.
	Unfinished string `json:"unfinished,omitempty"`
}

// A Remark is a sentence about a piece of the source.
type Remark struct {
	Location
	Message string `json:"message"`
	// A remark about a service, one of its states or one of their transitions has so many of these.
	Service string      `json:"service,omitempty"`
	State   string      `json:"state,omitempty"`
	Action  string      `json:"action,omitempty"`
	Span    source.Span `json:"-"`
}

// A Run is a sequence of requests with their outcomes.
type Run struct {
	Title string    `json:"title"`
	Steps []RunStep `json:"steps"`
	// End is "success", "failure", "loop" or "stranded", and Ending says it in a sentence.
	End    string `json:"end"`
	Ending string `json:"ending"`
	// LoopStart is the Number of the step to which a loop returns.
	LoopStart int `json:"loop_start,omitempty"`
	// Probability is that of all these outcomes. It is empty for a nondeterministic task.
	Probability json.Number `json:"probability,omitempty"`
	Cost        json.Number `json:"cost"`
}

// A RunStep is a request, located at its transition, and the state in which the service lands.
type RunStep struct {
	// Number counts from 1.
	Number  int    `json:"number"`
	Service string `json:"service"`
	Action  string `json:"action"`
	State   string `json:"state"`
	// Text has the three names as the source spells them, as in "radio.dial -> idle".
	Text        string      `json:"text"`
	Probability json.Number `json:"probability,omitempty"`
	Cost        json.Number `json:"cost"`
	// Blamed marks an outcome that the story turns on.
	Blamed bool `json:"blamed,omitempty"`
	// Skipped counts the steps before this one that [Explanation.Brief] left out.
	Skipped int `json:"-"`
	Location
}

// A Breakdown splits a cost or a probability into shares, the greatest first.
type Breakdown struct {
	Title  string      `json:"title"`
	Shares []Share     `json:"shares"`
	Total  json.Number `json:"total"`
}

// A Share is a part of a Breakdown. Of its names, those that it is not split by are empty.
type Share struct {
	Service string `json:"service,omitempty"`
	Action  string `json:"action,omitempty"`
	State   string `json:"state,omitempty"`
	// Text has the names as the source spells them.
	Text string `json:"text"`
	// Uses counts the requests. It is empty in a share of a probability.
	Uses   json.Number `json:"uses,omitempty"`
	Amount json.Number `json:"amount"`
	// Fraction is the Amount over the total, or 0 if that is 0.
	Fraction float64 `json:"fraction"`
	// Location is that of the transition that adds the most. It is nil for the rest of a cut list.
	*Location
}

// Explain solves a task, and tells why the answer is what it is. When a budget runs out, both hold
// what was proven. An error means that the solver's orchestrator failed its independent replay.
func Explain(ctx context.Context, task *model.Task, options Options) (*Explanation, *Answer, error) {
	e, err := explain(ctx, task, options)
	return &e.Explanation, e.answer, err
}

// SplitSentence cuts a sentence of an [Explanation] into prose and pieces of source, by turns. It
// starts and ends with prose, and minds that a quoted name may hold a backtick.
func SplitSentence(sentence string) []string { return words.Split(sentence) }

// An explainer makes an Explanation, and keeps what it found on the way.
type explainer struct {
	Explanation
	ctx     context.Context
	task    *model.Task
	options Options
	answer  *Answer
	// Both of these may be nil.
	orchestrator *orchestrator.Orchestrator
	runs         *runs.Set
}

func explain(ctx context.Context, task *model.Task, options Options) (e *explainer, err error) {
	e = &explainer{ctx: ctx, task: task, options: options}
	e.orchestrator, e.answer = Build(ctx, task, options)
	e.Unfinished = stopReason(e.answer.Stopped)
	switch {
	case e.answer.Verdict == model.Impossible:
		err = e.explainConflict()
	case e.orchestrator != nil:
		err = e.replay(task, e.orchestrator, e.explainOrchestrator)
	}
	return e, err
}

// replay does some work on an orchestrator's runs, within the budgets.
func (e *explainer) replay(task *model.Task, o *orchestrator.Orchestrator, work func(*runs.Set)) (err error) {
	b := budget.New(e.ctx, e.options.MaxMemory).Fork(verify.Throttle(func() { e.progress("explaining") }))
	e.stop(budget.Run(func() {
		b.Check()
		var set *runs.Set
		set, err = runs.New(b, task, o)
		if err != nil {
			err = fmt.Errorf("the orchestrator does not fit its task, which is a fault in compc: %w", err)
			return
		}
		work(set)
	}))
	return err
}

func (e *explainer) stop(reason error) {
	if reason != nil {
		e.Unfinished = stopReason(reason)
	}
}

func (e *explainer) progress(phase string) {
	if e.options.Progress != nil {
		e.options.Progress(Progress{phase, e.answer.Stats.States, e.answer})
	}
}
