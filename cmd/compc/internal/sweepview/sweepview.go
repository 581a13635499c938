// Package sweepview shows the results of a sweep as a table, as CSV or as an SVG plot.
package sweepview

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// invalid stands for the verdict where the specification has errors.
const invalid = "invalid"

// Results are the points of one or more tasks, as [compiler.Sweep.Solve] returns them.
type Results struct {
	Axes   []compiler.Axis
	Points []compiler.SweepPoint
}

// tasks returns the points of each task.
func (r Results) tasks() [][]compiler.SweepPoint {
	size := 1
	for _, axis := range r.Axes {
		size *= len(axis.Values)
	}
	return slices.Collect(slices.Chunk(r.Points, size))
}

// Place names a point, as in "risk=5%, price=2".
func (r Results) Place(p *compiler.SweepPoint) string {
	parts := make([]string, len(r.Axes))
	for i, index := range p.At {
		parts[i] = r.setting(i, index)
	}
	return strings.Join(parts, ", ")
}

func (r Results) setting(axis, index int) string {
	return r.Axes[axis].Name + "=" + r.Axes[axis].Values[index].Text
}

func verdict(p *compiler.SweepPoint) string {
	if len(p.Errors) > 0 {
		return invalid
	}
	return p.Verdict
}

// A quantity is one of a task's three values.
type quantity int

const (
	probability quantity = iota
	expectedCost
	worstCaseCost
)

var quantities = []quantity{probability, expectedCost, worstCaseCost}

func (q quantity) String() string {
	return [...]string{"probability", "expected cost", "worst-case cost"}[q]
}

func pick[T any](q quantity, values *compiler.Values[T]) *T {
	if values == nil {
		return nil
	}
	return [...]*T{values.Probability, values.ExpectedCost, values.WorstCaseCost}[q]
}

// number returns the value at a point, or "" if that is lacking or not proven.
func (q quantity) number(p *compiler.SweepPoint) string {
	return cmp.Or(pick(q, &p.Values), new(json.Number)).String()
}

func (q quantity) fraction(p *compiler.SweepPoint) string {
	return *cmp.Or(pick(q, p.Exact), new(string))
}

// present returns the quantities that some point has.
func present(points []compiler.SweepPoint) []quantity {
	return slices.DeleteFunc(slices.Clone(quantities), func(q quantity) bool {
		return !slices.ContainsFunc(points, func(p compiler.SweepPoint) bool { return q.number(&p) != "" })
	})
}

var stopWords = map[string]string{
	compiler.StoppedByTime:      "out of time",
	compiler.StoppedByMemory:    "out of memory",
	compiler.StoppedByInterrupt: "interrupted",
}

// trouble tells why a point lacks its answer, and what is proven all the same.
func trouble(p *compiler.SweepPoint) string {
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
	parts := []string{stopWords[p.Stopped]}
	if v := p.Bounds.Verdict; v.Low != v.High && (v.Low != model.Impossible.String() || v.High != model.Realizable.String()) {
		parts = append(parts, "from "+v.Low+" to "+v.High)
	}
	for _, q := range quantities {
		switch bounds := pick(q, &p.Bounds.Values); {
		case bounds == nil || q.number(p) != "":
		case bounds.Low == "0" && (bounds.High == "" || q == probability && bounds.High == "1"):
		case bounds.High == "":
			parts = append(parts, fmt.Sprintf("%s at least %s", q, bounds.Low))
		default:
			parts = append(parts, fmt.Sprintf("%s between %s and %s", q, bounds.Low, bounds.High))
		}
	}
	return strings.Join(parts, "; ")
}
