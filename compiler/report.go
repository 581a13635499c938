package compiler

import (
	"encoding/json"
	"io"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/solver"
)

// The values of TaskReport.Stopped.
const (
	StoppedByTime      = "timeout"
	StoppedByMemory    = "memory"
	StoppedByInterrupt = "interrupt"
)

// A Report is what --json prints. Make one with [NewReport].
type Report struct {
	Version     int                `json:"version"`
	Diagnostics []DiagnosticReport `json:"diagnostics"`
	Tasks       []TaskReport       `json:"tasks"`
}

// A Location counts lines, and columns in code points, from 1. The end is exclusive. All of it is
// zero for something that has no place in a file.
type Location struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"`
}

// A DiagnosticReport is a [diag.Diagnostic] as JSON.
type DiagnosticReport struct {
	Location
	Severity diag.Severity `json:"severity"`
	Code     string        `json:"code"`
	Message  string        `json:"message"`
	Notes    []NoteReport  `json:"notes,omitempty"`
	Fixes    []FixReport   `json:"fixes,omitempty"`
}

// A NoteReport is a [diag.Note] as JSON. Its Location may be nil.
type NoteReport struct {
	*Location
	Message string `json:"message"`
}

// A FixReport is a [diag.Fix] as JSON.
type FixReport struct {
	Title string       `json:"title"`
	Edits []EditReport `json:"edits"`
}

// An EditReport is a [diag.Edit] as JSON.
type EditReport struct {
	Location
	Text string `json:"text"`
}

// Values holds a task's three values in some form. One that is lacking or not proven is nil.
type Values[T any] struct {
	Probability   *T `json:"probability"`
	ExpectedCost  *T `json:"expected_cost"`
	WorstCaseCost *T `json:"worst_case_cost"`
}

// A TaskReport is an [Answer] as JSON. Its numbers are decimal text, and may lie outside the range
// of float64.
type TaskReport struct {
	Name    string `json:"name"`
	Verdict string `json:"verdict"`
	Values[json.Number]
	// Exact holds fractions such as "78/25".
	Exact      *Values[string] `json:"exact,omitempty"`
	LowerBound bool            `json:"lower_bound,omitempty"`
	// Stopped names the budget that ran out. Bounds is set along with it.
	Stopped      string              `json:"stopped,omitempty"`
	Bounds       *BoundsReport       `json:"bounds,omitempty"`
	Expectations []ExpectationReport `json:"expectations,omitempty"`
	Stats        *StatsReport        `json:"stats,omitempty"`
	// Fault is for the caller to set, from [Verify].
	Fault *Fault `json:"fault,omitempty"`
	// Explanation is for the caller to set, from [Explain]. Its fields stand beside the others.
	*Explanation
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

// NewReport returns an empty report.
func NewReport() *Report {
	return &Report{Version: 1, Diagnostics: []DiagnosticReport{}, Tasks: []TaskReport{}}
}

// AddDiagnostics appends diagnostics to the report.
func (r *Report) AddDiagnostics(list ...diag.Diagnostic) {
	for _, d := range list {
		report := DiagnosticReport{Location: locate(d.Span), Severity: d.Severity, Code: d.Code, Message: d.Message}
		for _, note := range d.Notes {
			entry := NoteReport{Message: note.Message}
			if note.Span.File != nil {
				entry.Location = new(locate(note.Span))
			}
			report.Notes = append(report.Notes, entry)
		}
		for _, fix := range d.Fixes {
			entry := FixReport{Title: fix.Title}
			for _, edit := range fix.Edits {
				entry.Edits = append(entry.Edits, EditReport{locate(edit.Span), edit.Text})
			}
			report.Fixes = append(report.Fixes, entry)
		}
		r.Diagnostics = append(r.Diagnostics, report)
	}
}

// Write writes the report as indented JSON.
func (r *Report) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}

func locate(span source.Span) Location {
	if span.File == nil {
		return Location{}
	}
	start, end := span.Position(), span.File.Position(span.End)
	return Location{span.File.Path, start.Line, start.Column, end.Line, end.Column}
}

// Report returns the answer, and its decisions on the task's expect clauses, as JSON data. Each
// number is the shortest decimal within the proven bounds, of 15 digits at most.
func (a *Answer) Report(task *model.Task, options ReportOptions) TaskReport {
	report := TaskReport{
		Name:       task.Name,
		Verdict:    a.Verdict.String(),
		Values:     values(a, (*interval).jsonNumber),
		LowerBound: a.LowerBound,
		Stopped:    stopReason(a.Stopped),
	}
	if options.Exact {
		report.Exact = new(values(a, (*interval).fraction))
	}
	if a.Stopped != nil {
		atLeast, atMost := a.verdicts()
		report.Bounds = &BoundsReport{Range[string]{atLeast.String(), atMost.String()}, values(a, (*interval).jsonRange)}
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
	if a.Stochastic {
		return Values[T]{Probability: form(a.probability()), ExpectedCost: form(a.cost())}
	}
	return Values[T]{WorstCaseCost: form(a.cost())}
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
