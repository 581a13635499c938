package compiler

import (
	"cmp"
	"encoding/json"
	"slices"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/figure"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A Total is the expected total of a measure, or of an objective, under the orchestrator.
type Total struct {
	Name string `json:"name"`
	Expectations[json.Number]
	// Exact has them as fractions, if that was asked for.
	Exact *Expectations[string] `json:"exact,omitempty"`
}

// Expectations are over the runs that succeed, over those that fail, and over all. One is empty
// where there is no such run. For a large orchestrator with memory that can fail, only the first is known.
type Expectations[T any] struct {
	Success T `json:"given_success,omitempty"`
	Failure T `json:"given_failure,omitempty"`
	All     T `json:"all_runs,omitempty"`
}

// A part is a Share before it is merged with those of the same names.
type part struct {
	share        Share
	uses, amount figure.Number
	span         source.Span
}

// times returns how often a transition is used in the runs that the objectives are over.
func (e *explainer) times(use runs.Use) figure.Number {
	if e.priced() {
		return use.All
	}
	return use.Success
}

// splitCosts splits the first objective in three ways, and each of the others in one.
func (e *explainer) splitCosts(uses []runs.Use, title func(objective string) string) {
	uses = slices.DeleteFunc(slices.Clone(uses), func(use runs.Use) bool { return e.times(use).Sign() == 0 })
	for i, objective := range e.task.Objectives() {
		if len(uses) == 0 {
			return
		}
		parts := make([]part, len(uses))
		for k, use := range uses {
			parts[k] = part{uses: e.times(use), amount: e.times(use).Mul(figure.Exactly(objective.Of(use.Transition))), span: use.Transition.Span}
			parts[k].share = Share{Service: use.Service.Name, Action: use.Transition.Action}
		}
		by := func(what string, names func(Share) Share) {
			b := e.breakdown(title(objective.Name)+" by "+what, parts, names)
			b.Objective = objective.Name
			e.Costs = append(e.Costs, b)
		}
		by("service and action", func(s Share) Share {
			return Share{Service: s.Service, Action: s.Action, Text: words.Request(s.Service, s.Action)}
		})
		if i == 0 {
			by("service", func(s Share) Share { return Share{Service: s.Service, Text: words.Service(s.Service)} })
			by("action", func(s Share) Share { return Share{Action: s.Action, Text: words.Action(s.Action)} })
		}
	}
}

func (e *explainer) losses(list []runs.Loss) *Breakdown {
	parts := make([]part, len(list))
	for i, loss := range list {
		share := Share{Service: loss.Service.Name, Action: loss.Transition.Action, State: loss.Service.States[loss.Target()].Name}
		parts[i] = part{share: share, amount: loss.Chance, span: loss.Transition.Span}
	}
	return new(e.breakdown("Where probability is lost", parts, func(s Share) Share {
		s.Text = words.Outcome(s.Service, s.Action, s.State)
		return s
	}))
}

// breakdown merges the parts that get the same names.
func (e *explainer) breakdown(title string, parts []part, names func(Share) Share) Breakdown {
	var merged []part
	var total figure.Number
	var greatest []figure.Number
	named, places := map[Share]Share{}, map[Share]int{}
	for _, p := range parts {
		if _, ok := named[p.share]; !ok {
			named[p.share] = names(p.share)
		}
		p.share, total = named[p.share], total.Add(p.amount)
		i, ok := places[p.share]
		if !ok {
			places[p.share], merged, greatest = len(merged), append(merged, p), append(greatest, p.amount)
			continue
		}
		merged[i].amount, merged[i].uses = merged[i].amount.Add(p.amount), merged[i].uses.Add(p.uses)
		if p.amount.Cmp(greatest[i]) > 0 {
			greatest[i], merged[i].span = p.amount, p.span
		}
	}
	b := Breakdown{Title: title, Total: rounded(total), ExactTotal: e.fraction(total)}
	for _, p := range merged {
		p.share.Amount, p.share.ExactAmount, p.share.Location = rounded(p.amount), e.fraction(p.amount), new(locate(p.span))
		if p.uses.Sign() > 0 {
			p.share.Uses, p.share.ExactUses = rounded(p.uses), e.fraction(p.uses)
		}
		// Without its last bits, a tie stays a tie, and keeps the order of the run.
		p.share.Fraction, _ = rounded(p.amount.Quo(total)).Float64()
		b.Shares = append(b.Shares, p.share)
	}
	slices.SortStableFunc(b.Shares, func(x, y Share) int { return cmp.Compare(y.Fraction, x.Fraction) })
	return b
}

// addUp totals each objective, and then each other measure that the orchestrator spends or a limit names.
func (e *explainer) addUp(flows *runs.Flows) {
	var list []model.Objective
	listed := map[string]bool{}
	add := func(objective model.Objective) {
		if !listed[objective.Name] {
			listed[objective.Name], list = true, append(list, objective)
		}
	}
	for _, objective := range e.task.Objectives() {
		add(objective)
	}
	for _, limit := range e.task.Limits {
		add(limit.Objective)
	}
	add(model.Alone(model.Cost))
	for _, use := range flows.Uses {
		for _, amount := range use.Transition.Amounts {
			if !listed[amount.Measure] {
				add(model.Alone(amount.Measure))
			}
		}
	}
	for _, objective := range list {
		var success, failure, all figure.Number
		for _, use := range flows.Uses {
			amount := e.figure(objective.Of(use.Transition))
			success, failure, all = success.Add(use.Success.Mul(amount)), failure.Add(use.Failure.Mul(amount)), all.Add(use.All.Mul(amount))
		}
		total, exact := Total{Name: objective.Name}, Expectations[string]{}
		if !flows.SuccessOnly {
			total.All, exact.All = rounded(all), e.fraction(all)
		}
		if flows.Success.Sign() > 0 {
			total.Success, exact.Success = rounded(success), e.fraction(success)
		}
		if flows.Failure.Sign() > 0 && !flows.SuccessOnly {
			total.Failure, exact.Failure = rounded(failure), e.fraction(failure)
		}
		if e.options.Exact {
			total.Exact = &exact
		}
		e.Totals = append(e.Totals, total)
	}
}

// rounded drops the digits of a computed number that are not sure.
func rounded(x figure.Number) json.Number { return roundedTo(x, explainedDigits) }

func roundedTo(x figure.Number, digits int) json.Number {
	if !x.Exact() {
		if n, ok := decimal.RoundFloat(x.Float64(), digits); ok {
			return json.Number(n.String())
		}
	}
	return json.Number(decimal.Round(x.Rat(), digits, decimal.Nearest).String())
}
