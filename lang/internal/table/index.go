package table

import "math/big"

// An Index groups the equal cells of a column. Treat it as read-only.
type Index struct {
	// Firsts has the row of the first of each group, in order, without the empty cells.
	Firsts []int32
	// ByText and ByKey list the rows that have each [Cell.Text] and each [Cell.Key].
	ByText, ByKey map[string][]int32
	// Words is set if a cell is neither empty nor a sound number, and Doubtful if one only looks like
	// a number.
	Words, Doubtful bool
}

// Index returns a column's index, which is built when it is first needed.
func (t *Table) Index(column int) *Index { return t.Columns[column].index() }

func (t *Table) buildIndex(column int) *Index {
	x := &Index{ByText: map[string][]int32{}, ByKey: map[string][]int32{}}
	keys := map[string]string{}
	for row := range int32(t.Len()) {
		cell := t.Cell(int(row), column)
		text := cell.Text()
		key, seen := keys[text]
		if !seen {
			key = cell.Key()
			keys[text] = key
			x.Words = x.Words || key == text && text != ""
			x.Doubtful = x.Doubtful || key == text && cell.Numeric()
		}
		if x.ByKey[key] == nil && text != "" {
			x.Firsts = append(x.Firsts, row)
		}
		x.ByText[text] = append(x.ByText[text], row)
		x.ByKey[key] = append(x.ByKey[key], row)
	}
	return x
}

// NumberKey returns the [Cell.Key] of the cells that equal a number. No cell's text has a line break.
func NumberKey(value *big.Rat) string { return "\n" + value.RatString() }
