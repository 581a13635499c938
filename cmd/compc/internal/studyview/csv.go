package studyview

import (
	"cmp"
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
)

// formulaStart matches where a spreadsheet would begin a formula: at the start of a cell, or after
// a semicolon, at which the spreadsheets of many countries split a line.
var formulaStart = regexp.MustCompile(`(^|;)([\s\pZ\pC"]*[-=+@－＝＋＠])`)

// text keeps a cell that is not a number from being read as a formula.
func text(cell string) string { return formulaStart.ReplaceAllString(terminal.Safe(cell), "$1'$2") }

// usualFigures have columns whatever the task.
var usualFigures = []string{"probability", "expected cost", "worst-case cost"}

// columnName turns a figure's name into one like "worst_case_time".
func columnName(figure string) string {
	kind, rest, _ := strings.Cut(figure, " ")
	return strings.TrimSuffix(strings.ReplaceAll(kind, "-", "_")+"_"+rest, "_")
}

// A column is a heading and how to fill it.
type column struct {
	name string
	cell func(p *compiler.SweepPoint) string
}

// CSV writes a header, and a line for each task at each point. Columns that only some tasks have
// come last, so that the others keep their places.
func (r Results) CSV(w io.Writer, exact bool) error {
	columns := []column{{"task", func(p *compiler.SweepPoint) string { return text(p.Name) }}}
	for i, axis := range r.Axes {
		columns = append(columns, column{axis.Name, func(p *compiler.SweepPoint) string { return axis.Values[p.At[i]].Number.String() }})
	}
	others := slices.DeleteFunc(compiler.FigureNames(r.Points), func(name string) bool { return slices.Contains(usualFigures, name) })
	columns = slices.Concat(columns,
		[]column{{"verdict", (*compiler.SweepPoint).Status}},
		numbers(usualFigures),
		[]column{
			{"verdict_changed", func(p *compiler.SweepPoint) string { return strconv.FormatBool(len(p.Changes) > 0) }},
			{"lower_bound", func(p *compiler.SweepPoint) string { return strconv.FormatBool(p.LowerBound) }},
			{"note", func(p *compiler.SweepPoint) string { return text(p.Trouble()) }},
		},
		fractions(usualFigures, exact),
		[]column{{"plan_change", planChange}},
		numbers(others), fractions(others, exact))

	records := make([][]string, 1+len(r.Points))
	for _, c := range columns {
		records[0] = append(records[0], text(c.name))
		for i := range r.Points {
			records[i+1] = append(records[i+1], c.cell(&r.Points[i]))
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

func numbers(figures []string) (columns []column) {
	for _, name := range figures {
		columns = append(columns, column{columnName(name), func(p *compiler.SweepPoint) string { return p.Figure(name).Number }})
	}
	return columns
}

func fractions(figures []string, wanted bool) (columns []column) {
	if !wanted {
		return nil
	}
	for _, name := range figures {
		columns = append(columns, column{"exact_" + columnName(name), func(p *compiler.SweepPoint) string { return p.Figure(name).Fraction }})
	}
	return columns
}

func planChange(p *compiler.SweepPoint) string {
	var changes []string
	for _, change := range p.PlanChanges {
		changes = append(changes, cmp.Or(change.Change, "may differ"))
	}
	return text(strings.Join(changes, " and "))
}
