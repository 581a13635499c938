package compiler

import (
	"encoding/json"

	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// The values of Explanation.Cause. The first six are for an impossible task.
const (
	// CauseContradiction means that no sequence of actions meets the conflicting requirements.
	CauseContradiction = "contradiction"
	// CauseMissingAction means that they need an action that the community does not offer.
	CauseMissingAction = "missing-action"
	// CauseOrder means that the services cannot perform their actions in an order that meets them.
	CauseOrder = "order"
	// CauseFinalStates means that the services cannot meet them and end in final states.
	CauseFinalStates = "final-states"
	// CauseLimit means that every run which meets them passes a limit.
	CauseLimit = "limit"
	// CauseEnsure means that some run succeeds, but that every orchestrator risks breaking an ensure.
	CauseEnsure = "ensure"
	// CauseWorth means that the orchestrator accepts a risk that it could avoid, or does not start,
	// since success is not worth the cost.
	CauseWorth = "worth"
	// CauseDefeat means that outcomes can put success out of reach.
	CauseDefeat = "defeat"
	// CauseLoop means that outcomes can hold the orchestrator in a loop. The task may still be
	// realizable, by a dearer orchestrator.
	CauseLoop = "loop"
)

// An Explanation tells why a task has its answer. Unlike an [Answer], it refers to the source. It is
// also its own JSON form. Its sentences are plain text, with pieces of source between backticks.
type Explanation struct {
	// Overview sums the orchestrator up. It is nil unless some of its runs succeed.
	Overview *Overview `json:"overview,omitempty"`

	// Reason says why success is not certain, and Cause is its code. Either may be empty.
	Reason string `json:"reason,omitempty"`
	Cause  string `json:"cause,omitempty"`
	// Conflict holds requirements and limits that cannot be met together. It is nil unless the task is
	// impossible, and empty if a service can never reach a final state.
	Conflict []Remark `json:"conflict,omitzero"`
	// Minimal tells that none of them can be left out. That is proven unless a budget runs out.
	Minimal bool `json:"minimal,omitempty"`
	// Story is a run that shows the Reason.
	Story *Run `json:"story,omitempty"`
	// Blame points at the services, states, transitions or actions behind the Reason.
	Blame []Remark `json:"blame,omitempty"`
	// Unmet is set if a run that fails can leave a requirement such as a response half done.
	Unmet *Unmet `json:"unmet,omitempty"`
	// CleanUp is set if the orchestrator cannot succeed, yet has steps to take for the ensure clauses.
	// It is a shortest run to a place where it may give up.
	CleanUp *Run `json:"clean_up,omitempty"`

	// Run is the most likely of the orchestrator's runs that succeed. For a nondeterministic task it
	// is the dearest or, unless the task is realizable, the shortest.
	Run *Run `json:"run,omitempty"`
	// Costs splits each objective's expectation, or its total on a nondeterministic task's Run, by
	// service and action. The first is also split by service, and by action.
	Costs []Breakdown `json:"costs,omitempty"`
	// Losses splits the chance of failure by the outcome that puts success out of reach.
	Losses *Breakdown `json:"losses,omitempty"`
	// Totals has, for a stochastic task, each objective and each other measure.
	Totals []Total `json:"totals,omitempty"`
	// Improvements is nil unless the task is stochastic. The most useful comes first.
	Improvements []Improvement `json:"improvements,omitzero"`
	// advice is what Brief shows of them.
	advice []Improvement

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
	// A remark about a clause has its Formula or its Limit. Binding gives the values of the loop names
	// around it, as in "i = 3". Within is the task's own conjunct, if the clause is inside a named formula.
	Formula *model.Formula `json:"-"`
	Limit   *model.Limit   `json:"-"`
	Binding string         `json:"binding,omitempty"`
	Within  string         `json:"within,omitempty"`
	// Least is the least total with which a run meets the other clauses, if a limit is to blame, and
	// Excess is how far that is over the limit.
	Least  json.Number `json:"least,omitempty"`
	Excess json.Number `json:"excess,omitempty"`
}

// An Unmet is a requirement, and a shortest run that gives up without meeting it.
type Unmet struct {
	Requirement Remark `json:"requirement"`
	Run         *Run   `json:"run"`
}

// A Run is a sequence of requests with their outcomes.
type Run struct {
	Title string    `json:"title"`
	Steps []RunStep `json:"steps"`
	// End is "success", "failure", "loop", "stranded" or "over-limit", and Ending says it in a sentence.
	End    string `json:"end"`
	Ending string `json:"ending"`
	// LoopStart is the Number of the step to which a loop returns.
	LoopStart int `json:"loop_start,omitempty"`
	// Probability is that of all these outcomes. It is empty for a nondeterministic task.
	Probability json.Number `json:"probability,omitempty"`
	Cost        json.Number `json:"cost"`
	// Amounts has the total of each other measure.
	Amounts map[string]json.Number `json:"amounts,omitempty"`
	// ExactProbability, like the other fields so named, is a fraction if Options.Exact asks for one.
	ExactProbability string `json:"exact_probability,omitempty"`
}

// A RunStep is a request, located at its transition, and the state that the service reports.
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
	// Amounts spells the other measures, as in "time 30, co2 0.4".
	Amounts string `json:"-"`
	// Blamed marks an outcome that the story turns on.
	Blamed bool `json:"blamed,omitempty"`
	// Skipped counts the steps before this one that [Explanation.Brief] left out.
	Skipped int `json:"-"`
	Location
}

// A Breakdown splits a cost or a probability into shares, the greatest first.
type Breakdown struct {
	Title      string      `json:"title"`
	Shares     []Share     `json:"shares"`
	Total      json.Number `json:"total"`
	ExactTotal string      `json:"exact_total,omitempty"`
	// Objective names what is split, unless that is a probability.
	Objective string `json:"objective,omitempty"`
}

// A Share is a part of a Breakdown. Of its names, those that it is not split by are empty.
type Share struct {
	Service string `json:"service,omitempty"`
	Action  string `json:"action,omitempty"`
	State   string `json:"state,omitempty"`
	// Text has the names as the source spells them.
	Text string `json:"text"`
	// Uses counts the requests. It is empty in a share of a probability.
	Uses        json.Number `json:"uses,omitempty"`
	Amount      json.Number `json:"amount"`
	ExactUses   string      `json:"exact_uses,omitempty"`
	ExactAmount string      `json:"exact_amount,omitempty"`
	// Fraction is the Amount over the total, or 0 if that is 0.
	Fraction float64 `json:"fraction"`
	// Location is that of the transition that adds the most. It is nil for the rest of a cut list.
	*Location
}
