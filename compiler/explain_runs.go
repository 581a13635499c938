package compiler

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/figure"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// The values of Run.End, beside those of an orchestrator's nodes.
const (
	endLoop      = "loop"
	endStranded  = "stranded"
	endOverLimit = "over-limit"
)

// explainedDigits is the precision of an explanation's numbers.
const explainedDigits = 12

func (e *explainer) explainOrchestrator(set *runs.Set) {
	e.runs = set
	verdict := set.Verdict(0)
	switch verdict {
	case model.Impossible:
		e.explainNotStarting()
	case model.Possible:
		e.explainDefeat(set)
	case model.AlmostSure:
		e.explainLoop(set)
	default:
	}

	switch {
	case e.answer.Stochastic:
		e.explainChances(set)
	case verdict == model.Realizable:
		e.explainRun(set, "The worst-case run", set.Dearest(e.task.Objectives()))
	case verdict != model.Impossible:
		e.explainRun(set, "A shortest run that succeeds", set.ShortestSuccess())
	}
	if verdict == model.Possible {
		e.showUnmet(set.Len())
	}
}

// explainRun tells a run that succeeds, and splits its cost.
func (e *explainer) explainRun(set *runs.Set, title string, steps []replay.Step) {
	e.Run = e.success(title, steps)
	uses := make([]runs.Use, len(steps))
	for i, step := range steps {
		uses[i] = runs.Use{Service: step.Service, Transition: step.Transition, Success: figure.Exactly(one())}
	}
	e.splitCosts(uses, func(objective string) string {
		if objective == model.Cost {
			return "Cost of that run"
		}
		return "Total " + objective + " of that run"
	})
	e.summarise(set, steps, uses, nil)
}

func (e *explainer) explainChances(set *runs.Set) {
	var success, failure []replay.Step
	if set.Verdict(0) != model.Impossible {
		// Where success splits into many runs, the likeliest of all is an early failure, however rare.
		success, failure = set.Likeliest()
		e.Run = e.success("The most likely run", success)
	}
	if failure != nil {
		e.Run.Title += " that succeeds"
		e.Run.Ending += " The most likely run of all fails" + e.run("", failure).figures()
	}
	flows, scope := set.Flows(e.options.Exact), ""
	switch {
	case flows.Failure.Sign() > 0 && e.priced():
		scope = " over all runs,"
	case flows.Failure.Sign() > 0:
		scope = " given success,"
	}
	e.splitCosts(flows.Uses, func(objective string) string { return "Expected " + objective + scope })
	if len(flows.Losses) > 0 {
		e.Losses = e.losses(flows.Losses)
	}
	e.addUp(flows)
	e.rankImprovements(flows.Rates)
	if e.Run != nil {
		e.summarise(set, success, flows.Uses, flows)
	}
}

// run describes steps, and leaves the ending to the caller.
func (e *explainer) run(title string, steps []replay.Step) *Run {
	run := &Run{Title: title, Steps: make([]RunStep, len(steps))}
	// Long runs repeat a few moves.
	described, totals := map[runs.Move]RunStep{}, map[string]*big.Rat{model.Cost: new(big.Rat)}
	chance := e.figure(one())
	for i, step := range steps {
		move, p := runs.MoveOf(step), step.Transition.Outcomes[step.Outcome].Probability
		s, ok := described[move]
		if !ok {
			s = e.step(step)
			described[move] = s
		}
		s.Number = i + 1
		run.Steps[i] = s
		totals[model.Cost].Add(totals[model.Cost], step.Transition.Cost)
		for _, amount := range step.Transition.Amounts {
			if totals[amount.Measure] == nil {
				totals[amount.Measure] = new(big.Rat)
			}
			totals[amount.Measure].Add(totals[amount.Measure], amount.Value)
		}
		if e.answer.Stochastic {
			chance = chance.Mul(figure.Exactly(p))
		}
	}
	run.Cost = figureOf(totals[model.Cost])
	delete(totals, model.Cost)
	if len(totals) > 0 {
		run.Amounts = map[string]json.Number{}
	}
	for measure, total := range totals {
		run.Amounts[measure] = figureOf(total)
	}
	if e.answer.Stochastic {
		run.Probability, run.ExactProbability = figureOf(chance.Rat()), e.fraction(chance)
	}
	return run
}

func (e *explainer) step(step replay.Step) RunStep {
	s := RunStep{Service: step.Service.Name, Action: step.Transition.Action, State: step.Report(), Text: words.Step(step)}
	s.Cost, s.Location = figureOf(step.Transition.Cost), locate(step.Transition.Span)
	if e.answer.Stochastic {
		s.Probability = figureOf(step.Transition.Outcomes[step.Outcome].Probability)
	}
	for _, amount := range step.Transition.Amounts {
		s.Amounts += ", " + lang.Quote(amount.Measure) + " " + briefly(amount.Value)
	}
	s.Amounts = strings.TrimPrefix(s.Amounts, ", ")
	return s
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
	var amounts []string
	for _, measure := range slices.Sorted(maps.Keys(r.Amounts)) {
		amounts = append(amounts, fmt.Sprintf("%s %s", lang.Quote(measure), shorten(r.Amounts[measure])))
	}
	if amounts != nil {
		text += " (" + strings.Join(amounts, ", ") + ")"
	}
	if r.Probability != "" {
		text += fmt.Sprintf(" and with probability %s", shorten(r.Probability))
	}
	return text + "."
}

func figureOf(x *big.Rat) json.Number {
	return json.Number(roundBelowOne(x, explainedDigits).String())
}

func briefly(x *big.Rat) string { return roundBelowOne(x, briefDigits).String() }

// figure returns a number whose sums and products stay exact only if that was asked for.
func (e *explainer) figure(x *big.Rat) figure.Number {
	if e.options.Exact {
		return figure.Exactly(x)
	}
	return figure.Exactly(x).Rounded()
}

// fraction returns "" unless exact values were asked for.
func (e *explainer) fraction(x figure.Number) string {
	if !e.options.Exact || !x.Exact() {
		return ""
	}
	return x.Rat().RatString()
}
