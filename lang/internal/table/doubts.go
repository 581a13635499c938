package table

import (
	"math/big"
	"regexp"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/source"
)

var totalsLabel = regexp.MustCompile(`(?i)^((grand )?totals?|totale|totaal|sum|summe|somme|suma|gesamt|итого|合计|合計):?$`)

// checkTotals leaves out a last row that is labelled as the totals and holds a column's sum.
func (r *reader) checkTotals() {
	last := r.Len() - 1
	if last < 1 || !totalsLabel.MatchString(r.Cell(last, 0).Text()) {
		return
	}
	label := r.Cell(last, 0).Span()
	for column := range r.Columns {
		if r.isSum(last, column) {
			r.warnf(report.DoubtfulTable, label, "this row holds the totals of those above it, so it is left out; delete it from the file")
			r.ends = r.ends[:last]
			return
		}
	}
	if strings.Contains(strings.ToLower(label.Text()), "total") {
		r.warnf(report.DoubtfulTable, label, "this row is read like the others; if it holds totals, delete it from the file")
	}
}

// isSum reports whether a cell is the sum, not zero, of the numbers above it.
func (r *reader) isSum(row, column int) bool {
	total, err := r.Cell(row, column).Number()
	if err != nil || total.Sign() == 0 {
		return false
	}
	sum := new(big.Rat)
	for above := range row {
		if value, err := r.Cell(above, column).Number(); err == nil {
			sum.Add(sum, value)
		}
	}
	return sum.Cmp(total) == 0
}

// checkUnits warns of a first row that has text only where the second has numbers, as units do.
func (r *reader) checkUnits() {
	if r.Len() < 2 {
		return
	}
	var first source.Span
	for column := range r.Columns {
		cell := r.Cell(0, column)
		switch {
		case cell.Text() == "":
		case cell.Numeric() || !r.Cell(1, column).Numeric():
			return
		case first.File == nil:
			first = cell.Span()
		}
	}
	if first.File != nil {
		r.warnf(report.DoubtfulTable, first, "this row is read like the others; if it gives the columns' units, delete it from the file")
	}
}
