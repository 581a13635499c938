package compiler

import (
	"encoding/json"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// The values of TaskReport.Stopped.
const (
	StoppedByTime      = "timeout"
	StoppedByMemory    = "memory"
	StoppedByInterrupt = "interrupt"
	// StoppedByGap is no failure: the work reached Options.Gap.
	StoppedByGap = "gap"
)

// Values holds a task's values in some form. One that is lacking or not proven is nil.
type Values[T any] struct {
	Probability   *T `json:"probability"`
	ExpectedCost  *T `json:"expected_cost"`
	WorstCaseCost *T `json:"worst_case_cost"`
	// ExpectedGain is for a task with a worth clause.
	ExpectedGain *T `json:"expected_gain,omitempty"`
	// Objectives is for a task with a minimize clause. It is a pointer so that Values are comparable.
	// A TaskReport has a list with names in its place.
	Objectives *[]*T `json:"objectives,omitempty"`
}

// A TaskReport is an [Answer] as JSON. Its numbers are decimal text, and may lie outside the range
// of float64.
type TaskReport struct {
	Name    string `json:"name"`
	Verdict string `json:"verdict"`
	Values[json.Number]
	// Objectives has an entry for each objective of a minimize clause, in order.
	Objectives []ObjectiveReport `json:"objectives,omitempty"`
	// Exact holds fractions such as "78/25".
	Exact      *Values[string] `json:"exact,omitempty"`
	LowerBound bool            `json:"lower_bound,omitempty"`
	// Retries tells that success can be guaranteed, but that this plan may retry for ever.
	Retries bool `json:"retries,omitempty"`
	// Remarks are those of [Answer.Remarks].
	Remarks []string `json:"remarks,omitempty"`
	// Stopped tells why the work ended early. Bounds is set along with it.
	Stopped string        `json:"stopped,omitempty"`
	Bounds  *BoundsReport `json:"bounds,omitempty"`
	// Plan is set if stopped work has found an orchestrator.
	Plan *PlanReport `json:"plan,omitempty"`
	// Growth says, of work that ran out of a budget, what grew and what would help.
	Growth       string              `json:"growth,omitempty"`
	Expectations []ExpectationReport `json:"expectations,omitempty"`
	Stats        *StatsReport        `json:"stats,omitempty"`
	// Fault is for the caller to set, from [Verify].
	Fault *Fault `json:"fault,omitempty"`
	// Explanation is for the caller to set, from [Explain]. Its fields stand beside the others.
	*Explanation
}

// An ObjectiveReport is an objective's text and its value, which is nil if lacking or not proven.
type ObjectiveReport struct {
	Name  string       `json:"name"`
	Value *json.Number `json:"value"`
}

// A BoundsReport is what unfinished work proved. A cost's bounds hold if the task has that cost.
type BoundsReport struct {
	Verdict Range[string] `json:"verdict"`
	Values[Range[json.Number]]
}

// A Range includes its ends. High is empty if no upper bound is known.
type Range[T any] struct {
	Low  T `json:"low"`
	High T `json:"high,omitempty"`
}

// An ExpectationReport is the [Decision] on an expect clause.
type ExpectationReport struct {
	Location
	Result string `json:"result"`
}

// A StatsReport tells how an answer was reached.
type StatsReport struct {
	Rules  []string      `json:"rules"`
	States int           `json:"states"`
	Phases []PhaseReport `json:"phases"`
}

// A PhaseReport is the time spent on one kind of work.
type PhaseReport struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// ReportOptions choose the optional parts of a TaskReport.
type ReportOptions struct {
	// Exact adds the values as fractions. Solve with Options.Exact to have them all.
	Exact bool
	// Stats adds the statistics, which differ from run to run.
	Stats bool
}

// Report returns the answer, and its decisions on the task's expect clauses, as JSON data. Each
// number is the shortest decimal within the proven bounds, of 15 digits at most.
func (a *Answer) Report(task *model.Task, options ReportOptions) TaskReport {
	report := TaskReport{
		Name:       task.Name,
		Verdict:    a.Verdict.String(),
		Values:     values(a, (*interval).jsonNumber),
		LowerBound: a.LowerBound,
		Retries:    a.Retries,
		Remarks:    a.Remarks(),
		Stopped:    stopReason(a.Stopped),
	}
	for i, objective := range a.minimize {
		report.Objectives = append(report.Objectives, ObjectiveReport{objective.Name, (*report.Values.Objectives)[i]})
	}
	report.Values.Objectives = nil
	if a.OutOfBudget() {
		report.Growth = a.Stats.Growth
	}
	if options.Exact {
		report.Exact = new(values(a, (*interval).fraction))
	}
	if a.Stopped != nil {
		atLeast, atMost := a.verdicts()
		report.Bounds = &BoundsReport{Range[string]{atLeast.String(), atMost.String()}, values(a, (*interval).jsonRange)}
		report.Plan = a.planReport()
	}
	for _, clause := range task.Expectations {
		report.Expectations = append(report.Expectations, ExpectationReport{locate(clause.Span), a.Decide(clause).String()})
	}
	if options.Stats {
		report.Stats = statsReport(a.Stats)
	}
	return report
}

func values[T any](a *Answer, form func(*interval) *T) Values[T] {
	all := Values[T]{Probability: form(a.probability()), ExpectedGain: form(a.gain())}
	if a.Stochastic {
		all.ExpectedCost = form(a.cost())
	} else {
		all.WorstCaseCost = form(a.cost())
	}
	if a.minimize != nil {
		objectives := make([]*T, len(a.minimize))
		for i := range objectives {
			objectives[i] = form(a.objective(i))
		}
		all.Objectives = &objectives
	}
	return all
}

func (i *interval) jsonNumber() *json.Number {
	if !i.proven() {
		return nil
	}
	return new(json.Number(i.number().String()))
}

func (i *interval) fraction() *string {
	if !i.proven() || !i.Exact() {
		return nil
	}
	return new(i.Low.RatString())
}

func (i *interval) jsonRange() *Range[json.Number] {
	if i == nil {
		return nil
	}
	low, high := i.outward(decimal.Digits)
	return &Range[json.Number]{json.Number(low), json.Number(high)}
}

func statsReport(stats solver.Stats) *StatsReport {
	report := &StatsReport{Rules: append([]string{}, stats.Rules...), States: stats.States, Phases: []PhaseReport{}}
	for _, phase := range stats.Phases {
		report.Phases = append(report.Phases, PhaseReport{phase.Name, phase.Time.Seconds()})
	}
	return report
}
