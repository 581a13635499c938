package compiler

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/compiler/internal/draw/plot"
	"example.com/compc/lang/model"
)

// A Figure is one of a task's values at a point of a sweep.
type Figure struct {
	// Name is as in "expected time".
	Name string
	// Number is decimal text, and Fraction is set if exact values were asked for. Both are empty if
	// the value is lacking or not proven.
	Number, Fraction string

	bounds *Range[json.Number]
}

// Figures lists the probability, the objectives and the gain, as far as the point can have them.
func (p *SweepPoint) Figures() []Figure {
	exact, bounds := cmp.Or(p.Exact, &Values[string]{}), cmp.Or(p.Bounds, &BoundsReport{})
	var figures []Figure
	add := func(name string, number *json.Number, fraction *string, bounds *Range[json.Number]) {
		if number != nil || bounds != nil {
			figures = append(figures, Figure{name, cmp.Or(number, new(json.Number)).String(), *cmp.Or(fraction, new(string)), bounds})
		}
	}
	add("probability", p.Probability, exact.Probability, bounds.Probability)
	kind := "expected "
	if figures == nil {
		kind = "worst-case "
	}
	if p.Objectives == nil {
		add(kind+model.Cost, cmp.Or(p.ExpectedCost, p.WorstCaseCost), cmp.Or(exact.ExpectedCost, exact.WorstCaseCost), cmp.Or(bounds.ExpectedCost, bounds.WorstCaseCost))
	}
	for i, objective := range p.Objectives {
		add(kind+objective.Name, objective.Value, entry(exact.Objectives, i), entry(bounds.Objectives, i))
	}
	add("expected gain", p.ExpectedGain, exact.ExpectedGain, bounds.ExpectedGain)
	return figures
}

func entry[T any](list *[]*T, index int) *T {
	if list == nil {
		return nil
	}
	return (*list)[index]
}

// Figure returns the figure of a name, which is empty if the point has none.
func (p *SweepPoint) Figure(name string) Figure {
	for _, f := range p.Figures() {
		if f.Name == name {
			return f
		}
	}
	return Figure{}
}

// FigureNames lists the figures that are proven at some of the points.
func FigureNames(points []SweepPoint) []string {
	var names []string
	for i := range points {
		// A new name goes after the one that it follows at this point.
		at := 0
		for _, f := range points[i].Figures() {
			switch known := slices.Index(names, f.Name); {
			case known >= 0:
				at = known + 1
			case f.Number != "":
				names = slices.Insert(names, at, f.Name)
				at++
			}
		}
	}
	return names
}

// Status returns the verdict, or "invalid" if the specification has errors at the point.
func (p *SweepPoint) Status() string {
	if len(p.Errors) > 0 {
		return plot.Invalid
	}
	return p.Verdict
}

// Place names the point, as in "risk=5%, price=2".
func (p *SweepPoint) Place(axes []Axis) string {
	parts := make([]string, len(axes))
	for i, index := range p.At {
		parts[i] = axes[i].Name + "=" + axes[i].Values[index].Text
	}
	return strings.Join(parts, ", ")
}

// Trouble tells why a point lacks its answer, and what is proven all the same.
func (p *SweepPoint) Trouble() string {
	if len(p.Errors) > 0 {
		e := p.Errors[0]
		if e.Line == 0 {
			return e.Message
		}
		return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	}
	if p.Stopped == "" {
		return ""
	}
	parts := []string{cmp.Or(stopWords[p.Stopped], "within the gap")}
	if v := p.Bounds.Verdict; v.Low != v.High && (v.Low != model.Impossible.String() || v.High != model.Realizable.String()) {
		parts = append(parts, "from "+v.Low+" to "+v.High)
	}
	for _, f := range p.Figures() {
		switch {
		case f.Number != "":
		case f.bounds.Low == "0" && (f.bounds.High == "" || f.Name == "probability" && f.bounds.High == "1"):
		case f.bounds.High == "":
			parts = append(parts, fmt.Sprintf("%s at least %s", f.Name, f.bounds.Low))
		default:
			parts = append(parts, fmt.Sprintf("%s between %s and %s", f.Name, f.bounds.Low, f.bounds.High))
		}
	}
	return strings.Join(parts, "; ")
}

// PlotSweep draws, as SVG, the points that [Sweep.Solve] gave for one axis or two.
func PlotSweep(axes []Axis, points []SweepPoint) []byte {
	var plotted []plot.Axis
	size := 1
	for _, axis := range axes {
		labels := make([]string, len(axis.Values))
		for i, value := range axis.Values {
			labels[i] = value.label()
		}
		plotted = append(plotted, plot.Axis{Name: axis.Name, Labels: labels})
		size *= len(labels)
	}
	var tasks []plot.Task
	for points := range slices.Chunk(points, size) {
		task := plot.Task{Name: points[0].Name}
		for _, name := range FigureNames(points) {
			task.Series = append(task.Series, plot.Series{Name: name})
		}
		for i := range points {
			p := &points[i]
			for j := range task.Series {
				task.Series[j].Values = append(task.Series[j].Values, p.Figure(task.Series[j].Name).Number)
			}
			task.Points = append(task.Points, p.plotted(axes))
			task.LowerBounds = task.LowerBounds || p.LowerBound
		}
		tasks = append(tasks, task)
	}
	return plot.Sweep(plotted, tasks)
}

func (p *SweepPoint) plotted(axes []Axis) plot.Point {
	point := plot.Point{At: p.At, Verdict: p.Status()}
	tip := []string{p.Place(axes) + ": " + p.Status()}
	for _, f := range p.Figures() {
		if f.Number != "" {
			tip = append(tip, f.Name+" "+f.Number)
		}
	}
	for _, change := range p.Changes {
		point.VerdictChanges = append(point.VerdictChanges, change.Axis)
	}
	for _, change := range p.PlanChanges {
		if change.Change != "" {
			point.PlanChanges = append(point.PlanChanges, change.Axis)
			tip = append(tip, "the plan now "+change.Change)
		}
	}
	if trouble := p.Trouble(); trouble != "" {
		tip = append(tip, trouble)
	}
	point.Tip = strings.Join(tip, " · ")
	return point
}

// label returns a setting's text, or its first digits if that is very long.
func (s Setting) label() string {
	if number, err := s.Number.Float64(); len(s.Text) > 16 && err == nil {
		return "≈" + strconv.FormatFloat(number, 'g', 10, 64)
	}
	return s.Text
}
