package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"example.com/compc/cmd/compc/internal/table"
	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
)

const barWidth = 40

var outcomeRules = map[string]string{
	compiler.OutcomesByProbability: "drawn by their probabilities",
	compiler.OutcomesUniform:       "drawn with equal chances, as they have no probabilities",
	compiler.OutcomesMixed:         "drawn by their probabilities, or with equal chances where they have none",
}

func printSimulation(p *terminal.Printer, task simulatedTask) {
	sim, head := task.Simulation, rowsOf(p, task.TaskReport)
	head.row("runs", fmt.Sprintf("%s with seed %d: %s succeeded, %s failed", commas(sim.Runs), sim.Seed, commas(sim.Successes), commas(sim.Failures)))
	if sim.Capped > 0 {
		head.row("cut off", p.Paint(terminal.Caution,
			fmt.Sprintf("%s after %s; raise --max-steps to finish them", commas(sim.Capped), english.Plural(sim.MaxSteps, "step", ""))))
		head.row("", "the success rate and the costs leave them out, and so may be too low")
	}
	if sim.Stopped != "" {
		head.row("stopped", p.Paint(terminal.Caution, stopAdvice[sim.Stopped]))
	}
	head.row("outcomes", outcomeRules[sim.Outcomes])
	if sim.Runs == 0 {
		return
	}
	printEstimates(p, task)
	if len(sim.Histogram) > 0 {
		printCosts(p, sim)
	}
	for i, trace := range sim.Traces {
		printTrace(p, i+1, trace)
	}
}

func printEstimates(p *terminal.Printer, task simulatedTask) {
	sim := task.Simulation
	rows := [][]table.Cell{
		{{}, {Text: "sampled", Style: terminal.Faint}, {Text: "95% interval", Style: terminal.Faint}, {Text: "computed", Style: terminal.Faint}},
		estimateRow("success rate", sim.SuccessRate, task.Probability),
	}
	for i, total := range sim.Totals {
		rows = append(rows, totalRows(task, total, computedObjective(task.TaskReport, i))...)
	}
	if sim.Gain != nil {
		rows = append(rows, estimateRow("mean gain", sim.Gain, task.ExpectedGain))
	}
	p.Printf("\n")
	table.Print(p, rows)
}

// computedObjective returns the value of an objective, or nil if there is no such value.
func computedObjective(task compiler.TaskReport, index int) *json.Number {
	switch {
	case index < len(task.Objectives):
		return task.Objectives[index].Value
	case index == 0:
		return cmp.Or(task.ExpectedCost, task.WorstCaseCost)
	default:
		return nil
	}
}

// totalRows sets a total's means beside its computed value, which is over the successful runs, over
// all runs if there is a gain, and the worst case if there is no probability.
func totalRows(task simulatedTask, total compiler.SampledTotal, computed *json.Number) (rows [][]table.Cell) {
	overAll, worstCase := task.Simulation.Gain != nil, task.Probability == nil
	mixed := total.Success != nil && total.Failure != nil
	var expected *json.Number
	if !worstCase {
		expected = computed
	}
	switch {
	case overAll && total.All != nil:
		rows = append(rows, estimateRow("mean "+total.Name, total.All, expected))
		if mixed {
			rows = append(rows, estimateRow("  in a success", total.Success, nil))
		}
	case total.Success != nil:
		rows = append(rows, estimateRow("mean "+total.Name, total.Success, expected))
	case total.Failure != nil:
		rows = append(rows, estimateRow("mean "+total.Name+" in a failure", total.Failure, nil))
	}
	if mixed {
		rows = append(rows, estimateRow("  in a failure", total.Failure, nil))
	}
	// Runs compare by their first objective, so the worst one bounds no other.
	if worstCase && computed != nil && total.Greatest != nil && total.Name == task.Simulation.Totals[0].Name {
		rows = append(rows, []table.Cell{
			{Text: "greatest " + total.Name}, {Text: costText(*total.Greatest), Style: terminal.Strong}, {}, {Text: "at most " + computed.String()},
		})
	}
	return rows
}

func estimateRow(label string, e *compiler.Estimate, computed *json.Number) []table.Cell {
	row := []table.Cell{{Text: fmt.Sprintf("%-15s", label)}, {Text: costText(e.Value), Style: terminal.Strong}, {Text: "–"}, {Text: "–"}}
	if computed != nil {
		row[3].Text = computed.String()
	}
	if e.Low == nil {
		return row
	}
	width := *e.High - *e.Low
	row[1].Text = roughly(e.Value, width, math.Round)
	row[2].Text = roughly(*e.Low, width, math.Floor) + " to " + roughly(*e.High, width, math.Ceil)
	// The slack is the computed value's own error.
	if v, err := json.Number(row[3].Text).Float64(); err == nil && (v < *e.Low-1e-9*math.Abs(v) || v > *e.High+1e-9*math.Abs(v)) {
		row = append(row, table.Cell{Text: "outside the interval", Style: terminal.Caution})
	}
	return row
}

// roughly rounds x to the digits that matter in an interval of the given width.
func roughly(x, width float64, round func(float64) float64) string {
	if width > 0 {
		unit := math.Pow(10, math.Floor(math.Log10(width))-1)
		// Noise must not push a round number to the next.
		x = round(math.Round(x/unit*1e3)/1e3) * unit
	}
	return costText(x)
}

func printCosts(p *terminal.Printer, sim *compiler.Simulation) {
	names, costs := []table.Cell{{Text: "percentile", Style: terminal.Faint}}, []table.Cell{{Text: "cost"}}
	for _, entry := range sim.Percentiles {
		name := strconv.Itoa(entry.Percent) + "%"
		switch entry.Percent {
		case 0:
			name = "least"
		case 100:
			name = "most"
		}
		names, costs = append(names, table.Cell{Text: name, Style: terminal.Faint}), append(costs, table.Cell{Text: costText(entry.Cost)})
	}
	p.Printf("\n  %s\n", p.Paint(terminal.Strong, "Cost of the successful runs"))
	table.Print(p, [][]table.Cell{names, costs})

	tallest := 0
	for _, bin := range sim.Histogram {
		tallest = max(tallest, bin.Count)
	}
	var rows [][]table.Cell
	for _, bin := range sim.Histogram {
		label := costText(bin.From)
		if bin.To != bin.From {
			label += " to <" + costText(bin.To)
		}
		share := fmt.Sprintf("%.1f%%", 100*float64(bin.Count)/float64(sim.Successes))
		if share == "0.0%" && bin.Count > 0 {
			share = "<0.1%"
		}
		rows = append(rows, []table.Cell{
			{Text: label, Right: true},
			{Text: bar(float64(bin.Count) / float64(tallest)), Style: terminal.Info},
			{Text: commas(bin.Count), Right: true},
			{Text: share, Style: terminal.Faint, Right: true},
		})
	}
	p.Printf("\n")
	table.Print(p, rows)
}

// bar draws a share of the full width in eighths of a cell, and shows any share above zero.
func bar(share float64) string {
	eighths := int(math.Ceil(share * barWidth * 8))
	return strings.Repeat("█", eighths/8) + [...]string{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"}[eighths%8]
}

func printTrace(p *terminal.Printer, number int, trace compiler.Trace) {
	style, end := terminal.Caution, "cut off"
	switch trace.End {
	case orchestrator.Success:
		style, end = terminal.Good, trace.End
	case orchestrator.Failure:
		style, end = terminal.Bad, trace.End
	}
	p.Printf("\n  %s %s after %s, at a cost of %s\n", p.Paint(terminal.Strong, fmt.Sprintf("Run %d:", number)),
		p.Paint(style, end), english.Plural(trace.Length, "step", ""), costText(trace.Cost))
	var rows [][]table.Cell
	for i, step := range trace.Steps {
		rows = append(rows, []table.Cell{
			{Text: fmt.Sprintf("%3d.", i+1), Right: true},
			{Text: step.Text},
			{Text: "cost " + costText(step.Cost), Style: terminal.Faint},
		})
	}
	table.Print(p, rows)
	if hidden := trace.Length - len(trace.Steps); hidden > 0 {
		p.Printf("        … %s\n", english.Plural(hidden, "more step", ""))
	}
}

func costText(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

func commas(n int) string { return humanize.Comma(int64(n)) }
