package compiler

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// ensured returns a task's ensure clauses.
func ensured(task *model.Task) []model.Requirement {
	return slices.DeleteFunc(slices.Clone(task.Requirements), func(r model.Requirement) bool { return !r.Ensured })
}

// failSafely returns what is left to do in a run that will not succeed, or nil if a budget runs out.
// The solver's own orchestrator, which may be nil, serves wherever all ensure clauses can be met.
func (p *activePlan) failSafely(ctx context.Context, built *orchestrator.Orchestrator, options Options) *orchestrator.Orchestrator {
	switch {
	case p.answer.Unsafe:
		built = p.salvage(ctx, options)
	case built == nil && (p.answer.Stopped == nil || len(p.kept) == 0):
		built = &orchestrator.Orchestrator{Nodes: []orchestrator.Node{{End: orchestrator.Failure}}}
	}
	if built != nil && orchestrator.NewRun(built).End() != "" {
		built = cmp.Or(p.respondToFindings(ctx, options), built)
	}
	if built != nil && orchestrator.NewRun(built).End() == "" {
		p.failing = true
		p.remarks = slices.Insert(p.remarks, 0, "the run goes on only to meet its ensure clauses")
	}
	return built
}

// salvage returns what to do when no orchestrator is sure to meet all of the ensure clauses, or nil
// if a budget runs out.
//
// It solves the task of meeting the ensure clauses alone, at the least first objective. Those that
// can be met for sure are kept first, in the order of the file, then those that stand a chance, and
// the rest are given up.
func (p *activePlan) salvage(ctx context.Context, options Options) *orchestrator.Orchestrator {
	s := &selection{ctx: ctx, options: options, task: mayStopAnywhere(p.task)}
	doubtful := s.keep(ensured(p.task), model.AlmostSure)
	p.kept = s.task.Requirements
	for i := range doubtful {
		doubtful[i].Ensured = false
	}
	lost := s.keep(doubtful, model.Possible)
	options.NFA, options.Exact, options.Progress = false, false, nil
	built, _ := Build(ctx, s.task, options)
	if s.stopped || built == nil {
		return nil
	}

	for _, clause := range s.task.Requirements[len(p.kept):] {
		p.remarks = append(p.remarks, "bad outcomes can break ensure "+describeClause(clause))
	}
	for _, clause := range lost {
		p.unmet = append(p.unmet, describeClause(clause))
		p.remarks = append(p.remarks, "the run cannot meet ensure "+describeClause(clause))
	}
	// Once a risk has passed, even success may be within reach again.
	p.provisional = len(s.task.Requirements) > len(p.kept) || built.Unproven
	return built
}

// respondToFindings returns the steps that the ensure clauses call for in a state that was found
// since the last step, or nil if there are none.
//
// Formulas see such a state only at the next step, so by their letter a run may give up at once and
// leave a region that was found sick. This plans as if an idle step had shown the state, and keeps
// the plan if it meets the clauses on the real trace too.
func (p *activePlan) respondToFindings(ctx context.Context, options Options) *orchestrator.Orchestrator {
	past := p.task.Start.Events()
	if len(past) == 0 || past[len(past)-1].Action != "" || len(p.kept) == 0 {
		return nil
	}
	asItIs := mayStopAnywhere(p.task)
	asIfShown, start, idle := *asItIs, *p.task.Start, past[len(past)-1]
	idle.Action = "\n" // No name holds a line end.
	start.Past = append(slices.Clip(past), idle)
	asIfShown.Start = &start

	options = Options{Full: options.Full, WorstCase: options.WorstCase, MaxMemory: options.MaxMemory}
	s := &selection{ctx: ctx, options: options, task: &asIfShown}
	s.keep(p.kept, model.AlmostSure)
	built, _ := Build(ctx, s.task, options)
	if built == nil || orchestrator.NewRun(built).End() != "" {
		return nil
	}
	asItIs.Requirements = p.kept
	if achieved, fault := Verify(ctx, asItIs, built, options); fault != nil || achieved.AtLeast < model.AlmostSure {
		return nil
	}
	return built
}

// mayStopAnywhere returns a task with no requirements and no limits, in which every state is final,
// since a run that gives up leaves its services where they are.
func mayStopAnywhere(task *model.Task) *model.Task {
	relaxed := &model.Task{Name: task.Name, Ignored: task.Ignored, Minimize: task.Objectives()[:1], Start: task.Start}
	for _, service := range task.Services {
		anywhere := *service
		anywhere.States = slices.Clone(service.States)
		for i := range anywhere.States {
			anywhere.States[i].Final = true
		}
		relaxed.Services = append(relaxed.Services, &anywhere)
	}
	return relaxed
}

// A selection collects, in its task, the clauses that can still be met together.
type selection struct {
	ctx     context.Context
	options Options
	task    *model.Task
	// stopped tells that some verdict was not proven.
	stopped bool
}

// keep adds the clauses with which the task still has a verdict, and returns the others. It halves
// the list, as most clauses are usually unharmed.
func (s *selection) keep(clauses []model.Requirement, verdict model.Verdict) (others []model.Requirement) {
	if len(clauses) == 0 || s.stopped {
		return nil
	}
	trial := *s.task
	trial.Requirements = slices.Concat(s.task.Requirements, clauses)
	found := solver.Solve(s.ctx, &trial, solver.Options{VerdictOnly: true, Full: s.options.Full, MaxMemory: s.options.MaxMemory})
	switch {
	case found.AtLeast >= verdict:
		s.task = &trial
		return nil
	case found.Stopped != nil:
		s.stopped = true
		return nil
	case len(clauses) == 1:
		return slices.Clone(clauses)
	}
	half := len(clauses) / 2
	others = s.keep(clauses[:half], verdict)
	return append(others, s.keep(clauses[half:], verdict)...)
}

// describeClause returns a clause's text and place, as in "F done for i = 2 (line.comp:9)".
func describeClause(clause model.Requirement) string {
	span := clause.Span
	text := strings.Join(strings.Fields(span.File.Text[span.Start:span.End]), " ")
	if clause.Binding != "" {
		text += " for " + clause.Binding
	}
	return fmt.Sprintf("%s (%s:%d)", text, span.File.Path, span.Position().Line)
}
