package compiler

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"example.com/compc/compiler/internal/draw/plot"
	"example.com/compc/compiler/internal/study/hull"
	"example.com/compc/lang"
)

// A Front is the result of [Tradeoff]. It is also its own JSON form.
type Front struct {
	Task    string `json:"task"`
	Verdict string `json:"verdict"`
	// Between has the two measures, or nothing if the probability is traded.
	Between []string `json:"between,omitempty"`
	// Names lists the keys of each corner's Values: the two measures, or the task's objectives.
	Names []string `json:"names"`
	// Points is in rising order of the first of those.
	Points []Corner `json:"points"`
	// Stopped tells why corners may be missing, as TaskReport.Stopped does.
	Stopped string `json:"stopped,omitempty"`
}

// A Corner is what some plan achieves, and no mixture of other plans does.
type Corner struct {
	// Its values are over all runs if the probability is traded, and otherwise given success.
	CornerValues[json.Number]
	// Clause gives this corner, in place of the task's own clause of that kind.
	Clause string `json:"clause"`
	// From is the worth, or the weight of the second measure, above which this corner beats the one
	// before. It is nil if a corner may be missing between the two.
	From *json.Number `json:"from"`
	// Exact has the values as fractions, if that was asked for.
	Exact *CornerValues[string] `json:"exact,omitempty"`
}

// CornerValues holds a corner's values in some form.
type CornerValues[T any] struct {
	Probability T            `json:"probability"`
	Values      map[string]T `json:"values"`
}

func (t *tradeoff) front() *Front {
	f := &Front{Task: t.task.Name, Verdict: t.verdict.String(), Points: []Corner{}, Stopped: stopReason(t.stopped)}
	if t.stopped == nil && !t.hull.Complete() {
		f.Stopped = StoppedByGap
	}
	if t.byWorth() {
		for _, objective := range t.task.Objectives() {
			f.Names = append(f.Names, objective.Name)
		}
	} else {
		f.Between, f.Names = t.Between[:], t.Between[:]
	}
	for i, c := range t.hull.Corners {
		corner := Corner{CornerValues: cornerValues(f, c.Data, (*interval).jsonNumber), Clause: t.clause(c)}
		if i == 0 || t.hull.Corners[i-1].Joined {
			corner.From = point(c.Low).jsonNumber()
		}
		if t.Exact {
			corner.Exact = new(cornerValues(f, c.Data, (*interval).fraction))
		}
		f.Points = append(f.Points, corner)
	}
	return f
}

func cornerValues[T any](f *Front, a *Answer, form func(*interval) *T) CornerValues[T] {
	all := CornerValues[T]{*form(a.probability()), map[string]T{}}
	for i, name := range f.Names {
		if f.Between == nil {
			all.Values[name] = *form(a.objective(i))
		} else {
			all.Values[name] = *form(a.measure(name))
		}
	}
	return all
}

func (t *tradeoff) clause(c *hull.Corner[*Answer]) string {
	var weight *big.Rat
	// The last corner of two measures is better put by their order than by a weight.
	if t.byWorth() || c.High != nil || c.Low != nil && c.Low.Sign() == 0 {
		weight = c.Weight()
	}
	// A tie goes to the greater probability, or to the lesser first measure, so one end of the
	// corner's weights gives it too.
	if t.byWorth() {
		return "worth " + sourceNumber(plainer(weight, c.Low))
	}
	weight = plainer(weight, c.High)
	var names []string
	for _, objective := range t.objectivesAt(weight) {
		names = append(names, objective.Name)
	}
	return "minimize " + strings.Join(names, ", ")
}

// plainer returns the end of a range if it is much shorter to write than a weight within the range.
func plainer(within, end *big.Rat) *big.Rat {
	if within != nil && end != nil && !within.IsInt() && len(sourceNumber(end))+1 < len(sourceNumber(within)) && end.Sign() > 0 {
		return end
	}
	return within
}

// SVG plots the corners, with the first objective or measure running across.
func (f *Front) SVG() []byte {
	p := plot.Front{
		Title:  lang.Quote(f.Task) + ": what each step up in probability costs",
		Note:   "Each dot is the best plan under its clause. The " + f.Names[0] + " is over all runs, failed ones too.",
		Across: plot.Series{Name: "expected " + f.Names[0]}, Up: plot.Series{Name: "probability"}, Chances: f.Between == nil,
	}
	if f.Between != nil {
		p.Title = fmt.Sprintf("%s: %s against %s", lang.Quote(f.Task), f.Names[0], f.Names[1])
		p.Note = "Each dot is the best plan for its objective, at the greatest probability. Values are given success."
		p.Up.Name = "expected " + f.Names[1]
	}
	switch {
	case f.Stopped != "":
		p.Title += " (corners may be missing)"
	case len(f.Points) == 0:
		p.Note = "The task is impossible, so there is nothing to trade."
	}
	for _, c := range f.Points {
		up, label := c.Probability, c.Clause
		if f.Between != nil {
			up = c.Values[f.Names[1]]
			label, _, _ = strings.Cut(strings.TrimPrefix(label, "minimize "), ", ")
		}
		tip := []string{c.Clause, "probability " + c.Probability.String()}
		for _, name := range f.Names {
			tip = append(tip, name+" "+c.Values[name].String())
		}
		p.Across.Values = append(p.Across.Values, c.Values[f.Names[0]].String())
		p.Up.Values = append(p.Up.Values, up.String())
		p.Labels, p.Tips = append(p.Labels, label), append(p.Tips, strings.Join(tip, " · "))
	}
	return plot.Tradeoff(p)
}
