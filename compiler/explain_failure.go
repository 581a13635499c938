package compiler

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/compc/compiler/internal/explain/conflict"
	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
	"example.com/compc/solver/budget"
)

// subject names the orchestrator, without claiming more for it than is proven.
func (e *explainer) subject() string {
	if e.orchestrator.Unproven {
		return "this orchestrator, which is not proven to be the best"
	}
	return "the best orchestrator"
}

// priced reports whether worth applies.
func (e *explainer) priced() bool { return e.answer.Stochastic && e.task.Worth != nil }

func (e *explainer) explainNotStarting() {
	e.Cause, e.Reason = CauseWorth, "The task is not worth starting: every plan that can succeed costs more than it stands to earn, "+
		"so the best gives up. `compc tradeoff` shows what success would have to be worth."
	if e.orchestrator.Unproven {
		e.Reason = "This orchestrator gives up, but is not proven to be the best."
	}
	e.blameWorth("this is too little to pay for success")
}

// explainCleanUp tells what an orchestrator that never succeeds still does.
func (e *explainer) explainCleanUp(set *runs.Set) {
	ensures := slices.ContainsFunc(e.task.Requirements, func(r model.Requirement) bool { return r.Ensured })
	if !ensures || set.Verdict(0) != model.Impossible {
		return
	}
	if steps := set.ShortestEnd(); len(steps) > 0 {
		e.CleanUp = e.run("A shortest run that cleans up", steps)
		e.CleanUp.End = orchestrator.Failure
		e.CleanUp.Ending = "Now every `ensure` is met, and the orchestrator gives up" + e.CleanUp.figures()
	}
}

func (e *explainer) blameWorth(message string) {
	if e.priced() {
		e.blamef(Remark{Span: e.task.Worth.Span}, "%s", message)
	}
}

func (e *explainer) explainDefeat(set *runs.Set) {
	e.Cause, e.Reason = CauseDefeat, "Bad outcomes can defeat "+e.subject()+"."
	steps := set.ShortestDefeat()
	e.Story = e.run("A shortest way to fail", steps)
	e.Story.Steps[len(steps)-1].Blamed = true
	e.Story.End, e.Story.Ending = orchestrator.Failure, e.defeat(steps)
	e.blameMoves(set.FatalMoves(), "can put success out of reach")
	if greatest := e.answer.greatestProbability(); greatest.proven() && e.answer.probability().High.Cmp(greatest.Low) < 0 {
		e.Cause = CauseWorth
		e.Reason += fmt.Sprintf(" It accepts a risk that could be avoided, because avoiding it costs more than it is worth: "+
			"without `worth`, %s. `compc tradeoff` lists the plans between.", greatest.brief("P", " = "))
		e.blameWorth("this is too little to pay for the safest plan")
	}
}

// defeat says why the orchestrator cannot succeed after some steps.
func (e *explainer) defeat(steps []replay.Step) string {
	last := steps[len(steps)-1]
	if i := replay.FirstExceeded(e.task, steps); i >= 0 {
		return fmt.Sprintf("Now the run is over its limit on %s.", words.Code(e.task.Limits[i].Objective.Name))
	}
	switch {
	case last.Service.Distances()[last.Transition.Outcomes[last.Outcome].Target] < 0:
		return fmt.Sprintf("Now %s can never reach a final state.", words.ServiceName(last.Service))
	case e.orchestrator.Unproven:
		return "Now the orchestrator cannot succeed any more."
	case e.priced():
		later := *e.task
		later.Start = runs.After(e.task, steps)
		switch verdict := solver.Solve(e.ctx, &later, solver.Options{VerdictOnly: true, MaxMemory: e.options.MaxMemory}); {
		case verdict.AtLeast >= model.Possible:
			return "Success is still possible, but no longer worth what it would cost, so the orchestrator gives up."
		case verdict.Verdict == model.Unknown:
			return "Now the orchestrator gives up."
		}
	}
	if len(e.task.Limits) > 0 {
		return "Now no way is left to meet the requirements and end in final states within the limits."
	}
	return "Now no way is left to meet the requirements and end in final states."
}

// showUnmet looks for a run that gives up with a requirement half done. That is what the verifier
// would find fault with, were the requirement ensured.
func (e *explainer) showUnmet(states int) {
	duties := conflict.Duties(e.task)
	if len(duties) == 0 {
		return
	}
	stricter := *e.task
	stricter.Requirements = slices.Clone(e.task.Requirements)
	var suspects []model.Requirement
	for _, duty := range duties {
		duty.Ensured = true
		suspects = append(suspects, duty.Requirement)
	}
	stricter.Requirements = append(stricter.Requirements, suspects...)
	// The verifier may now have to tell far more runs apart, which this hint is not worth.
	const leastMemory, stateBytes = 64 << 20, 2048
	memory := int64(leastMemory + stateBytes*states)
	b := budget.New(e.ctx, min(memory, cmp.Or(e.options.MaxMemory, memory)))
	var fault *replay.Fault
	broken := -1
	err := budget.Run(func() {
		fault = (&replay.Graph{Stochastic: true}).Explore(b, &stricter, e.orchestrator)
		if fault != nil && fault.Kind == replay.BrokenEnsure {
			broken = slices.Index(suspects, replay.FirstUnmet(b, e.task, fault.Run, suspects))
		}
	})
	if err != nil {
		e.stop(e.ctx.Err())
	}
	if broken < 0 {
		return
	}
	e.Unmet = &Unmet{aboutClause(duties[broken], "is left unmet"), e.run("A failing run that leaves a requirement unmet", fault.Run)}
	e.Unmet.Run.End = orchestrator.Failure
	e.Unmet.Run.Ending = "The orchestrator gives up here, since `require` binds only the runs that succeed. " +
		"Write `ensure` in its place if those that fail must meet it too."
}

func (e *explainer) explainLoop(set *runs.Set) {
	e.Cause, e.Reason = CauseLoop, "Bad outcomes can hold "+e.subject()+" in a loop. It succeeds unless they keep coming for ever."
	switch {
	case e.orchestrator.Unproven:
		e.Reason = "This orchestrator is not proven to be the best. Bad outcomes can hold it in a loop."
	case e.answer.Verdict == model.Realizable:
		e.Reason = "Success can be guaranteed, but the orchestrator of least expected cost retries, so bad outcomes can hold it " +
			"in a loop. `--worst-case` gives one that never loops."
	}
	loop := set.Loop()
	e.Story = e.run("The nearest loop", slices.Concat(loop.Stem, loop.Cycle))
	e.Story.End, e.Story.LoopStart = endLoop, len(loop.Stem)+1
	e.Story.Ending = fmt.Sprintf("Now it is back at step %d, and the same can happen again.", e.Story.LoopStart)
	causes := map[runs.Move]bool{}
	for _, step := range loop.Causes {
		causes[runs.MoveOf(step)] = true
	}
	for i, step := range loop.Cycle {
		e.Story.Steps[len(loop.Stem)+i].Blamed = causes[runs.MoveOf(step)]
	}
	e.blameMoves(loop.Causes, "can keep a loop going")
}
