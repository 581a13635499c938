package sweepview

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"

	"example.com/compc/cmd/compc/internal/terminal"
)

// formulaStart matches where a spreadsheet would begin a formula: at the start of a cell, or after
// a semicolon, at which the spreadsheets of many countries split a line.
var formulaStart = regexp.MustCompile(`(^|;)([\s\pZ\pC"]*[-=+@－＝＋＠])`)

// text keeps a cell that is not a number from being read as a formula.
func text(cell string) string { return formulaStart.ReplaceAllString(terminal.Safe(cell), "$1'$2") }

// CSV writes a header, and a line for each task at each point.
func (r Results) CSV(w io.Writer, exact bool) error {
	header := []string{"task"}
	for _, axis := range r.Axes {
		header = append(header, text(axis.Name))
	}
	header = append(header, "verdict", "probability", "expected_cost", "worst_case_cost", "verdict_changed", "lower_bound", "note")
	if exact {
		header = append(header, "exact_probability", "exact_expected_cost", "exact_worst_case_cost")
	}
	records := [][]string{header}
	for i := range r.Points {
		p := &r.Points[i]
		record := []string{text(p.Name)}
		for axis, index := range p.At {
			record = append(record, r.Axes[axis].Values[index].Number.String())
		}
		record = append(record, verdict(p))
		for _, q := range quantities {
			record = append(record, q.number(p))
		}
		record = append(record, strconv.FormatBool(len(p.Changes) > 0), strconv.FormatBool(p.LowerBound), text(trouble(p)))
		for _, q := range quantities {
			if exact {
				record = append(record, q.fraction(p))
			}
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}
