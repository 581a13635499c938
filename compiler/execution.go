package compiler

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/compc/compiler/internal/history"
	"example.com/compc/compiler/orchestrator"
)

// ErrNoPlan tells that a budget ran out before any way to go on was found. The run has lost
// nothing, and [Execution.Drive] plans again.
var ErrNoPlan = errors.New("no plan was found within the budget")

// ExecuteOptions adjust [Execute]. The zero value is ready to use.
type ExecuteOptions struct {
	// Load must be what gave the program, since an event may load it again.
	Load LoadOptions
	// Solve and Timeout, if above 0, apply each time that the run plans.
	Solve   Options
	Timeout time.Duration
	// Journal, if set, is the path of a journal to create or resume.
	Journal string
}

// An Execution is an [orchestrator.Run] that has the specification, and so can plan again when its services
// change. It is not safe for concurrent use.
type Execution struct {
	options  ExecuteOptions
	position *history.Position
	// journal is nil if the run keeps none.
	journal *orchestrator.Journal
	plan    *activePlan
	steps   int
	// unanswered is as in a request, and diverged tells that the one that was open may have been another.
	unanswered, diverged bool
}

// Request returns the request that awaits a reply, or false if the run has ended or has no plan.
func (e *Execution) Request() (orchestrator.Request, bool) {
	if e.plan.run == nil {
		return orchestrator.Request{}, false
	}
	request, ok := e.plan.run.Request()
	if ok {
		request.Step, request.Unanswered = e.steps+1, e.unanswered
	}
	return request, ok
}

// Expected returns the states that [Execution.Reply] accepts, sorted.
func (e *Execution) Expected() []string {
	if e.plan.run == nil {
		return nil
	}
	return e.plan.run.Expected()
}

// End returns [orchestrator.Success] or [orchestrator.Failure], or "" while the run goes on.
func (e *Execution) End() string {
	if e.plan.run == nil {
		return ""
	}
	if end := e.plan.run.End(); end == "" || !e.plan.failing {
		return end
	}
	return orchestrator.Failure
}

// Steps returns the number of requests that have been answered.
func (e *Execution) Steps() int { return e.steps }

// Reply is as for an [orchestrator.Run]. Where a plan that is not proven optimal would give up, it
// plans again.
func (e *Execution) Reply(ctx context.Context, state string) error {
	request, ok := e.Request()
	if !ok {
		return errors.New("no request is open")
	}
	if expected := e.Expected(); !slices.Contains(expected, state) {
		return &orchestrator.UnexpectedStateError{Request: request, State: state, Expected: expected}
	}
	step := orchestrator.Entry{Step: request.Step, Service: request.Service, Action: request.Action, State: state, Plan: e.plan.mark}
	if err := e.record(step); err != nil {
		return err
	}
	e.steps, e.plan.mark = e.steps+1, ""
	if err := errors.Join(e.position.Take(step), e.plan.run.Reply(state)); err != nil {
		return err
	}
	return e.reconsider(ctx)
}

// Apply takes an event in place of a reply: the open request was not carried out. It plans again
// once the journal has the event on disk. After a [*HistoryError] the run is where it was.
func (e *Execution) Apply(ctx context.Context, event orchestrator.Event) error {
	entry, next := orchestrator.Entry{Event: &event}, e.position.Clone()
	if err := replayEntries(next, entry); err != nil {
		return err
	}
	if err := e.record(entry); err != nil {
		return err
	}
	e.position = next
	return e.replan(ctx)
}

func (e *Execution) record(entry orchestrator.Entry) error {
	if e.journal != nil {
		if err := e.journal.Append(entry); err != nil {
			return err
		}
	}
	e.unanswered, e.diverged = false, false
	return nil
}

// Drive is as for an [orchestrator.Run]. After an error from perform, the caller may [Execution.Apply] an
// event, such as the loss of that service, and call Drive again.
func (e *Execution) Drive(ctx context.Context, perform func(context.Context, orchestrator.Request) (state string, err error)) error {
	if e.plan.run == nil {
		if err := e.replan(ctx); err != nil {
			return err
		}
	}
	for request, ok := e.Request(); ok && ctx.Err() == nil; request, ok = e.Request() {
		e.unanswered = true
		state, err := perform(ctx, request)
		if err != nil {
			return fmt.Errorf("step %d, asking %q for %q: %w", request.Step, request.Service, request.Action, err)
		}
		if err := e.Reply(ctx, state); err != nil {
			return err
		}
	}
	switch e.End() {
	case orchestrator.Success:
		return nil
	case orchestrator.Failure:
		return orchestrator.ErrFailure
	default:
		return ctx.Err()
	}
}

// Report returns what the latest planning found, with remarks on how the run goes on.
func (e *Execution) Report() TaskReport {
	report := e.plan.answer.Report(e.plan.task, ReportOptions{Exact: e.options.Solve.Exact})
	// The expect clauses speak of the whole run.
	report.Expectations = nil
	if e.diverged {
		report.Remarks = append(report.Remarks, "this is not the plan that the journal followed, so the request that was open may have been another")
	}
	report.Remarks = append(report.Remarks, e.plan.remarks...)
	return report
}

// Unmet describes the ensure clauses that the run can no longer meet.
func (e *Execution) Unmet() []string { return e.plan.unmet }

// Remaining returns what the plan achieves from where the run is, or nil if there is no plan or
// success is out of reach.
func (e *Execution) Remaining(ctx context.Context) *Answer {
	switch {
	case e.plan.run == nil || e.plan.failing:
		return nil
	case e.plan.run.Steps() == 0 && e.plan.answer.Stopped == nil:
		return e.plan.answer
	}
	answer, _ := Verify(ctx, e.position.Task(), e.plan.run.Rest(), e.options.Solve)
	return answer
}

// Close lets go of the journal, if there is one.
func (e *Execution) Close() error {
	if e.journal == nil {
		return nil
	}
	return e.journal.Close()
}
