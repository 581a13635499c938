package compiler

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/compc/compiler/internal/explain/conflict"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

func (e *explainer) explainConflict() {
	attempts := 0
	report := verify.Throttle(func() { e.progress(fmt.Sprintf("narrowing the conflict, attempt %d", attempts)) })
	found := conflict.Find(e.ctx, e.task, conflict.Options{
		Full: e.options.Full, MaxMemory: e.options.MaxMemory, States: e.answer.Stats.States,
		Progress: func(probes int) {
			attempts = probes
			report()
		},
	})
	tired := errors.Is(found.Stopped, conflict.ErrEffort)
	if !tired {
		e.stop(found.Stopped)
	}
	e.Conflict, e.Minimal = []Remark{}, found.Minimal
	predicate := "cannot be met"
	if len(found.Clauses) > 1 {
		predicate = "is part of the conflict"
	}
	for _, clause := range found.Clauses {
		e.Conflict = append(e.Conflict, aboutClause(clause, predicate))
	}
	e.explainCause(found)
	switch {
	case found.Minimal && len(found.Clauses) > 1:
		e.Reason += " Leave out any one, and the others can."
	case found.Minimal:
	case tired:
		e.Reason += " The search for a smaller conflict reached its limit, so one may exist."
	default:
		e.Reason += " The budget ran out, so a smaller conflict may exist."
	}
}

// aboutClause says something of a clause, and where it comes from.
func aboutClause(clause conflict.Clause, predicate string) Remark {
	remark := Remark{Location: locate(clause.Span), Span: clause.Span, Binding: clause.Binding, Formula: clause.Formula, Limit: clause.Limit}
	remark.Message = "this " + clauseKind(clause) + " " + predicate
	if clause.Binding != "" {
		remark.Message += ", where " + words.Code(clause.Binding)
	}
	if clause.Within.File != nil {
		remark.Within = clause.Within.Text()
		remark.Message += ", as part of " + words.Code(remark.Within)
	}
	return remark
}

func clauseKind(clause conflict.Clause) string {
	switch {
	case clause.Limit != nil:
		return "limit"
	case clause.Ensured:
		return "`ensure`"
	}
	return "requirement"
}

func (e *explainer) explainCause(found *conflict.Conflict) {
	if len(found.Clauses) == 0 {
		e.Cause, e.Reason = CauseFinalStates, "No run can end, whatever is required: every service must be left in a final state."
		for _, service := range found.Services {
			e.blamef(aboutService(service), "%s cannot get from %s to a final state", words.ServiceName(service), words.StateName(service, found.Members[service].State))
		}
		return
	}
	unmet, them := "This "+clauseKind(found.Clauses[0])+" cannot be met", "it"
	if n := len(found.Clauses); n > 1 {
		noun := "requirements"
		if found.Clauses[n-1].Limit != nil {
			noun = "clauses"
		}
		unmet, them = fmt.Sprintf("These %d %s cannot be met together", n, noun), "them"
	}
	if len(e.task.Start.Events()) > 0 {
		unmet += ", after the steps so far,"
	}
	statement := strings.TrimSuffix(unmet, ",")
	switch found.Cause {
	case conflict.Contradiction:
		e.Cause, e.Reason = CauseContradiction, unmet+" by any sequence of actions"+e.blameContradiction(found)
	case conflict.MissingActions:
		e.Cause, e.Reason = CauseMissingAction, unmet+" without "+neededActions(found)+", which the task's services do not offer."
		e.blameMissing(found)
	case conflict.Order:
		e.Cause, e.Reason = CauseOrder, statement+": the services offer the actions, but not in that order or not that often."
		e.blameOrder(found)
	case conflict.Ending:
		e.Cause, e.Reason = CauseFinalStates, statement+": the services can meet "+them+", but not so that all end in final states."
		e.blameEnding(found)
	case conflict.OverLimit:
		e.Cause, e.Reason = CauseLimit, statement+": every run that could succeed spends too much."
		e.blameLimits(found)
	case conflict.Unsafe:
		e.Cause, e.Reason = CauseEnsure, statement+" safely. Some run succeeds, but every orchestrator that tries risks one on which it can "+
			"neither succeed nor meet the `ensure`. `require` in its place would accept that risk."
		e.showUnsafeRun(found)
	default:
		e.Reason = statement + "."
	}
}

// blameLimits tells how far the limits are from being met.
func (e *explainer) blameLimits(found *conflict.Conflict) {
	for i, excess := range found.Excesses {
		limit := *excess.Limit
		over := new(big.Rat).Sub(replay.Total(limit.Objective, excess.Run), e.task.Start.Left(limit))
		least := new(big.Rat).Add(limit.Bound, over)
		scope := "the conflict's other clauses"
		if excess.Whole {
			scope = "the rest of the task"
		}
		sentence := fmt.Sprintf("the least %s of a run that meets %s is %s, which is %s over this limit",
			words.Code(limit.Objective.Name), scope, briefly(least), briefly(over))
		e.blamef(Remark{Span: limit.Span, Binding: limit.Binding, Limit: excess.Limit, Least: figureOf(least), Excess: figureOf(over)}, "%s", sentence)
		if i == 0 {
			e.Reason += fmt.Sprintf(" With the best of outcomes, %s comes to %s, which is %s over the limit.", words.Code(limit.Objective.Name), briefly(least), briefly(over))
			e.Story = e.run("The run that comes nearest", excess.Run)
			e.Story.End, e.Story.Ending = endOverLimit, "It would succeed but for the limit."
		}
	}
}

// showUnsafeRun tells how the best orchestrator breaks an ensure if it need not mind it.
func (e *explainer) showUnsafeRun(found *conflict.Conflict) {
	o, answer := Build(e.ctx, found.Unensured(e.task), Options{WorstCase: !e.answer.Stochastic, Full: e.options.Full, MaxMemory: e.options.MaxMemory})
	e.stop(answer.Stopped)
	if o == nil {
		return
	}
	e.within(func(b *budget.Budget) {
		fault := (&replay.Graph{Stochastic: true}).Explore(b, found.Task(e.task), o)
		if fault == nil || fault.Kind != replay.BrokenEnsure || len(fault.Run) == 0 {
			return
		}
		e.Story = e.run("How a plan that takes the risk can fail", fault.Run)
		e.Story.Steps[len(fault.Run)-1].Blamed = true
		e.Story.End, e.Story.Ending = orchestrator.Failure, "Now success is out of reach, and the `ensure` is not met."
		e.blameMoves(fault.Run[len(fault.Run)-1:], "can put success out of reach while the `ensure` is not met")
	})
}

// neededActions names the actions of which the conflict needs one.
func neededActions(found *conflict.Conflict) string {
	switch {
	case !found.AnyOther:
		return words.Names(found.Actions, "or")
	case len(found.Actions) == 0:
		return "some other action"
	default:
		return words.Names(found.Actions, "or") + " or some other action"
	}
}

// blameContradiction returns the end of the reason.
func (e *explainer) blameContradiction(found *conflict.Conflict) string {
	ending := ", whatever the services offer."
	for _, atom := range found.Atoms() {
		if atom.Op == model.InState || atom.Op == model.InRange {
			ending = " and of the states that the services have."
			e.blameUnseen(found, atom)
		}
	}
	if found.Together == nil {
		return ending
	}
	var requests []string
	for _, request := range found.Together {
		requests = append(requests, words.Atom(request))
	}
	a, b := requests[0], requests[1]
	return fmt.Sprintf(": %s would have to share a step, and a step is one action of one service. For both in any order write %s, and for one after the other %s or %s.",
		words.List(requests, "and"), words.Code("F "+a+" & F "+b), words.Code("sequence("+a+", "+b+")"), words.Code("G("+a+" -> X "+b+")"))
}
