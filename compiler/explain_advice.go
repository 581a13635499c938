package compiler

import (
	"cmp"
	"encoding/json"
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/figure"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/source"
)

// An Improvement is the rate at which the orchestrator's results change, for one percentage point of
// probability moved from an outcome to the likeliest of its transition.
type Improvement struct {
	Service string `json:"service"`
	// State lists the transition, and has the values of any variables. Outcome is what the service reports.
	State   string `json:"state"`
	Action  string `json:"action"`
	Outcome string `json:"outcome"`
	// Text has the names as the source spells them, as in "radio.dial -> idle".
	Text        string      `json:"text"`
	Probability json.Number `json:"probability"`
	// Cost is of the first objective.
	Cost json.Number `json:"cost"`
	// Gain is set for a task with worth.
	Gain json.Number `json:"gain,omitempty"`
	Location
}

func (i Improvement) helps() bool {
	sign := func(n json.Number) int { return keyOf(n).compare(keyOf("0")) }
	return cmp.Or(sign(i.Gain), sign(i.Probability), -sign(i.Cost)) > 0
}

// A rate is an Improvement before it is rounded.
type rate struct {
	Improvement
	probability, cost, gain figure.Number
}

// rateDigits is the precision of a rate, which as a difference has fewer sure digits than a value.
const rateDigits = 9

// rankImprovements lists the rates by state. For people it also adds up those of a transition that is
// written once and unfolded for many values of the variables.
func (e *explainer) rankImprovements(found []runs.Rate) {
	type outcome struct {
		service, action, state string
		span                   source.Span
	}
	each, merged := make([]rate, 0, len(found)), []rate{}
	places, point := map[outcome]int{}, e.figure(big.NewRat(1, 100))
	for _, f := range found {
		step := replay.Step{Service: f.Service, Transition: f.Transition, Outcome: f.Outcome}
		r := rate{probability: f.Chance.Mul(point), cost: f.Cost.Mul(point), Improvement: Improvement{
			Service: f.Service.Name, State: f.Service.Describe(e.source(f.Service, f.Transition)), Action: f.Transition.Action,
			Outcome: step.Report(), Text: words.Step(step), Location: locate(f.Transition.Span),
		}}
		if e.priced() {
			r.gain = r.probability.Mul(figure.Exactly(e.task.Worth.Value)).Sub(r.cost)
		}
		each = append(each, r)
		key := outcome{r.Service, r.Action, step.Target().Name, f.Transition.Span}
		i, ok := places[key]
		if !ok {
			places[key], merged = len(merged), append(merged, r)
			continue
		}
		sum := &merged[i]
		sum.probability, sum.cost, sum.gain = sum.probability.Add(r.probability), sum.cost.Add(r.cost), sum.gain.Add(r.gain)
		sum.Text, sum.State, sum.Outcome = words.Outcome(key.service, key.action, key.state), "", key.state
		if likeliest := f.Service.States[f.Transition.Outcomes[f.Likeliest].Target].Name; likeliest == key.state {
			sum.Text += " (the less likely)"
		}
	}
	e.Improvements = e.ranked(each)
	e.advice = e.Improvements
	if len(merged) < len(each) {
		e.advice = e.ranked(merged)
	}
	if useless := slices.IndexFunc(e.advice, func(i Improvement) bool { return !i.helps() }); useless >= 0 {
		e.advice = e.advice[:useless]
	}
}

// ranked puts the most useful first: by gain under worth, and otherwise by probability and then cost.
func (e *explainer) ranked(rates []rate) []Improvement {
	list, order := make([]Improvement, len(rates)), make([]int, len(rates))
	// The keys are rounded, so that a tie in probability is left to the cost.
	keys := make([][3]sortKey, len(rates))
	for i, r := range rates {
		r.Probability, r.Cost = roundedTo(r.probability, rateDigits), roundedTo(r.cost, rateDigits)
		if e.priced() {
			r.Gain = roundedTo(r.gain, rateDigits)
		}
		list[i], order[i], keys[i] = r.Improvement, i, [3]sortKey{keyOf(r.Gain), keyOf(r.Probability), keyOf(r.Cost)}
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := &keys[i], &keys[j]
		return cmp.Or(b[0].compare(a[0]), b[1].compare(a[1]), a[2].compare(b[2]), i-j)
	})
	sorted := make([]Improvement, len(list))
	for place, i := range order {
		sorted[place] = list[i]
	}
	return sorted
}

// A sortKey is a number with its nearest float, which decides unless it is out of range.
type sortKey struct {
	json.Number
	float float64
}

func keyOf(n json.Number) sortKey {
	float, _ := cmp.Or(n, "0").Float64()
	return sortKey{n, float}
}

func (k sortKey) compare(other sortKey) int {
	if k.float == other.float && k.Number != other.Number {
		return valueOf(k.Number).Cmp(valueOf(other.Number))
	}
	return cmp.Compare(k.float, other.float)
}
