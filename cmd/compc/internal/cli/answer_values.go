package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// A valueRow is all that a report knows of one value.
type valueRow struct {
	label  string
	value  *json.Number
	exact  *string
	bounds *compiler.Range[json.Number]
	// over says which runs an expectation is over.
	over string
}

func printValues(p rowPrinter, task compiler.TaskReport) {
	if b := task.Bounds; b != nil && b.Verdict.Low != b.Verdict.High {
		p.row("verdict", "from "+b.Verdict.Low+" to "+b.Verdict.High)
	}
	for _, row := range valueRows(task) {
		text := valueText(p.Printer, row.value, row.exact, row.bounds)
		if row.value != nil && row.over != "" {
			text += " " + p.Paint(terminal.Faint, row.over)
		}
		if text != "" {
			p.row(terminal.Safe(row.label), text)
		}
	}
}

// valueRows lists the probability, the objectives in their order, and the gain.
func valueRows(task compiler.TaskReport) []valueRow {
	exact, bounds := cmp.Or(task.Exact, &compiler.Values[string]{}), cmp.Or(task.Bounds, &compiler.BoundsReport{})
	kind, over := "expected ", ""
	switch {
	case task.Probability == nil && bounds.Probability == nil:
		kind = "worst-case "
	case task.Probability != nil && *task.Probability == "1":
	case task.ExpectedGain != nil || bounds.ExpectedGain != nil:
		over = "over all runs"
	default:
		over = "given success"
	}
	rows := []valueRow{{"probability", task.Probability, exact.Probability, bounds.Probability, ""}}
	if task.Objectives == nil {
		rows = append(rows,
			valueRow{"expected cost", task.ExpectedCost, exact.ExpectedCost, bounds.ExpectedCost, over},
			valueRow{"worst-case cost", task.WorstCaseCost, exact.WorstCaseCost, bounds.WorstCaseCost, ""})
	}
	for i, objective := range task.Objectives {
		rows = append(rows, valueRow{kind + objective.Name, objective.Value, member(exact.Objectives, i), member(bounds.Objectives, i), over})
	}
	return append(rows, valueRow{"expected gain", task.ExpectedGain, exact.ExpectedGain, bounds.ExpectedGain, ""})
}

func member[T any](list *[]*T, index int) *T {
	if list == nil {
		return nil
	}
	return (*list)[index]
}

// valueText returns a value, or its bounds, or nothing if the task lacks it.
func valueText(p *terminal.Printer, value *json.Number, exact *string, bounds *compiler.Range[json.Number]) string {
	switch {
	case value != nil && exact != nil && *exact != value.String():
		return p.Paint(terminal.Strong, *exact) + " (" + value.String() + ")"
	case value != nil:
		return p.Paint(terminal.Strong, value.String())
	case bounds == nil:
		return ""
	case bounds.High != "":
		return fmt.Sprintf("between %s and %s", bounds.Low, bounds.High)
	case bounds.Low != "0":
		return fmt.Sprintf("at least %s", bounds.Low)
	default:
		return "unknown"
	}
}

// printPlan tells what the best plan of stopped work attains, and how near the optimum that is.
func printPlan(p rowPrinter, task compiler.TaskReport) {
	objective := model.Cost
	if task.Objectives != nil {
		objective = task.Objectives[0].Name
	}
	var parts []string
	for _, row := range []valueRow{
		{label: "probability", value: task.Plan.Probability},
		{label: objective, value: task.Plan.Objective},
		{label: "gain", value: task.Plan.Gain},
	} {
		if row.value != nil {
			parts = append(parts, terminal.Safe(row.label)+" "+p.Paint(terminal.Strong, row.value.String()))
		}
	}
	p.row("best plan", cmp.Or(strings.Join(parts, ", "), "found"))
	if task.Plan.Gap != nil && *task.Plan.Gap != "0" {
		gap, _ := task.Plan.Gap.Float64() // Beyond the range of floats, it is infinite.
		percent := strconv.FormatFloat(gap*100, 'g', 6, 64) + "%"
		p.row("gap", p.Paint(terminal.Strong, percent)+" "+p.Paint(terminal.Faint, "at most, between that plan and the optimum"))
	}
}
