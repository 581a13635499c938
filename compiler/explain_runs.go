package compiler

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler/internal/explain/conflict"
	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// The values of Run.End, beside those of an orchestrator's nodes.
const (
	endLoop     = "loop"
	endStranded = "stranded"
)

// explainedDigits is the precision of an explanation's numbers.
const explainedDigits = 12

func (e *explainer) explainOrchestrator(set *runs.Set) {
	e.runs = set
	switch set.Verdict(0) {
	case model.Possible:
		e.explainDefeat(set)
	case model.AlmostSure:
		e.explainLoop(set)
	default:
	}

	switch {
	case e.answer.Stochastic:
		e.explainChances(set)
	case set.Verdict(0) == model.Realizable:
		e.explainRun("The worst-case run", set.Dearest(e.task.Objectives()))
	default:
		e.explainRun("A shortest run that succeeds", set.ShortestSuccess())
	}
}

// explainRun tells a run that succeeds, and splits its cost.
func (e *explainer) explainRun(title string, steps []replay.Step) {
	e.Run = e.success(title, steps)
	uses := make([]runs.Use, len(steps))
	for i, step := range steps {
		uses[i] = runs.Use{Service: step.Service, Transition: step.Transition, Times: one()}
	}
	e.Costs = costs("Cost of that run", uses)
}

func (e *explainer) explainChances(set *runs.Set) {
	// Where success splits into many runs, the likeliest of all is an early failure, however rare.
	success, failure := set.Likeliest()
	if e.Run = e.success("The most likely run", success); failure != nil {
		e.Run.Title += " that succeeds"
		e.Run.Ending += " The most likely run of all fails" + e.run("", failure).figures()
	}
	uses, lost := set.Flows()
	title := "Expected cost"
	if len(lost) > 0 {
		title, e.Losses = "Expected cost given success,", losses(lost)
	}
	e.Costs = costs(title, uses)
}

// subject names the orchestrator, without claiming more for it than is proven.
func (e *explainer) subject() string {
	if e.orchestrator.Unproven {
		return "this orchestrator, which is not proven to be the best"
	}
	return "the best orchestrator"
}

func (e *explainer) explainDefeat(set *runs.Set) {
	e.Cause, e.Reason = CauseDefeat, "Bad outcomes can defeat "+e.subject()+"."
	steps := set.ShortestDefeat()
	e.Story = e.run("A shortest way to fail", steps)
	e.Story.Steps[len(steps)-1].Blamed = true
	last := runs.MoveOf(steps[len(steps)-1])
	e.Story.End, e.Story.Ending = orchestrator.Failure, "Now no way is left to meet the requirements and end in final states."
	if !conflict.CanEnd(last.Service, last.Target()) {
		e.Story.Ending = fmt.Sprintf("Now %s can never reach a final state.", words.Code(words.Service(last.Service.Name)))
	} else if e.orchestrator.Unproven {
		e.Story.Ending = "Now the orchestrator cannot succeed any more."
	}
	e.blameMoves(set.FatalMoves(), "can put success out of reach")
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
	for i, step := range loop.Cycle {
		e.Story.Steps[len(loop.Stem)+i].Blamed = slices.Contains(loop.Setbacks, runs.MoveOf(step))
	}
	e.blameMoves(loop.Setbacks, "can keep a loop going")
}

// blameMoves makes one remark for an outcome of a template, however many services share it.
func (e *explainer) blameMoves(moves []runs.Move, verb string) {
	type place struct {
		span  source.Span
		state string
	}
	placeOf := func(m runs.Move) place { return place{m.Transition.Span, m.Service.States[m.Target()].Name} }
	counts := map[place]int{}
	for _, move := range moves {
		counts[placeOf(move)]++
	}
	for _, move := range moves {
		at, others := placeOf(move), ""
		if counts[at] == 0 {
			continue
		}
		if counts[at] > 1 {
			others = ", as can the same outcome of " + english.Plural(counts[at]-1, "other service", "")
		}
		counts[at] = 0
		e.blamef(aboutTransition(move.Service, move.Source(), *move.Transition),
			"%s %s%s", words.Code(words.Outcome(move.Service.Name, move.Transition.Action, at.state)), verb, others)
	}
}

// run describes steps, and leaves the ending to the caller.
func (e *explainer) run(title string, steps []replay.Step) *Run {
	run := &Run{Title: title, Steps: make([]RunStep, len(steps))}
	cost, chance := new(big.Rat), new(big.Float).SetPrec(128).SetInt64(1)
	// Long runs repeat a few moves.
	described := map[runs.Move]RunStep{}
	for i, step := range steps {
		move, p := runs.MoveOf(step), step.Transition.Outcomes[step.Outcome].Probability
		s, ok := described[move]
		if !ok {
			s = RunStep{Service: step.Service.Name, Action: step.Transition.Action, State: step.Target().Name}
			s.Text, s.Cost, s.Location = words.Outcome(s.Service, s.Action, s.State), figure(step.Transition.Cost), locate(step.Transition.Span)
			if e.answer.Stochastic {
				s.Probability = figure(p)
			}
			described[move] = s
		}
		s.Number = i + 1
		run.Steps[i] = s
		if cost.Add(cost, step.Transition.Cost); e.answer.Stochastic {
			chance.Mul(chance, new(big.Float).SetPrec(128).SetRat(p))
		}
	}
	if run.Cost = figure(cost); e.answer.Stochastic {
		p, _ := chance.Rat(nil)
		run.Probability = figure(p)
	}
	return run
}

func (e *explainer) success(title string, steps []replay.Step) *Run {
	run := e.run(title, steps)
	run.End, run.Ending = orchestrator.Success, "It succeeds"+run.figures()
	return run
}

// figures ends a sentence about how a run ends.
func (r *Run) figures() string {
	if len(r.Steps) == 0 {
		return " before any step."
	}
	text := fmt.Sprintf(" after %s, at a cost of %s", english.Plural(len(r.Steps), "step", ""), shorten(r.Cost))
	if r.Probability != "" {
		text += fmt.Sprintf(" and with probability %s", shorten(r.Probability))
	}
	return text + "."
}

func figure(x *big.Rat) json.Number {
	return json.Number(roundBelowOne(x, explainedDigits).String())
}
