package compiler

import (
	"context"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// An activePlan is how a run goes on from some point.
type activePlan struct {
	// task starts at that point, and answer is its own.
	task   *model.Task
	answer *Answer
	// built and run, which follows it, are nil if no way on was found.
	built *orchestrator.Orchestrator
	run   *orchestrator.Run
	// mark is its fingerprint, until the journal has that.
	mark string
	// failing tells that success is out of reach, and that the plan only meets ensure clauses.
	failing bool
	// provisional tells that where the plan fails, a new one might do better.
	provisional bool
	// kept has the ensure clauses that it is sure to meet, and unmet describes those that it cannot.
	kept           []model.Requirement
	unmet, remarks []string
}

// replan plans from where the run is.
func (e *Execution) replan(ctx context.Context) error {
	return e.adopt(ctx, e.makePlan(ctx, e.position.Task()))
}

// reconsider plans again if a provisional plan has come to a failure.
func (e *Execution) reconsider(ctx context.Context) error {
	if e.plan.provisional && e.End() == orchestrator.Failure && e.plan.run.Steps() > 0 {
		return e.replan(ctx)
	}
	return nil
}

// timed returns the context for one piece of planning.
func (e *Execution) timed(ctx context.Context) (context.Context, context.CancelFunc) {
	if e.options.Timeout > 0 {
		return context.WithTimeout(ctx, e.options.Timeout)
	}
	return context.WithCancel(ctx)
}

func (e *Execution) makePlan(ctx context.Context, task *model.Task) *activePlan {
	timed, cancel := e.timed(ctx)
	defer cancel()
	built, answer := Build(timed, task, e.options.Solve)
	p := &activePlan{task: task, answer: answer, kept: ensured(task), provisional: answer.Stopped != nil || answer.LowerBound}
	p.failing = answer.Verdict == model.Impossible
	if p.failing || built != nil && givesUpAtOnce(built) && answer.Stopped == nil {
		timed, cancel := e.timed(ctx)
		defer cancel()
		built = p.failSafely(timed, built, e.options.Solve)
	}
	// Giving up at once is no plan if it is only for want of time.
	if built != nil && (p.failing || !answer.OutOfBudget() || !givesUpAtOnce(built)) {
		e.start(p, built)
	}
	return p
}

func givesUpAtOnce(o *orchestrator.Orchestrator) bool {
	return orchestrator.NewRun(o).End() == orchestrator.Failure
}

func (e *Execution) start(p *activePlan, built *orchestrator.Orchestrator) {
	built.Task = p.task.Name
	p.built, p.run = built, orchestrator.NewRun(built)
	if e.journal != nil {
		p.mark = built.Fingerprint()
	}
}

// adopt goes on with a new plan or, if a budget left that empty, with the old one while it still
// fits the task.
func (e *Execution) adopt(ctx context.Context, p *activePlan) error {
	old := e.plan
	e.plan = p
	if p.run == nil && !p.failing && old.run != nil && old.run.End() == "" && !old.failing {
		timed, cancel := e.timed(ctx)
		defer cancel()
		rest := old.run.Rest()
		if achieved, fault := Verify(timed, p.task, rest, e.options.Solve); fault == nil && achieved.AtLeast >= model.Possible {
			e.start(p, rest)
			p.remarks = append(p.remarks, "no new plan was found within the budget, so the run keeps the one that it had")
		}
	}
	switch {
	case p.run != nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		return ErrNoPlan
	}
}
