package check

import (
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/table"
)

// A column remembers what has been asked of a table's column.
type column struct {
	*resolve.Object
	// numbers has the value of each text that has been read as a number.
	numbers map[string]value
	members value
	// byText and byKey list the rows of each cell, as a name and as it compares with other cells.
	byText, byKey map[string][]int32
	// words is set if a cell is neither empty nor a sound number, and doubtful if one only looks like a number.
	words, doubtful bool
}

func (c *checker) column(o *resolve.Object) *column {
	found := c.columns[o]
	if found == nil {
		found = &column{Object: o, numbers: map[string]value{}}
		c.columns[o] = found
	}
	return found
}

func rowsOf(sheet *resolve.Object) value {
	return value{kind: setValue, ref: &set{sheet.Data.Len(), func(i int) value { return value{rowValue, int64(i), sheet} }}}
}

func (c *column) cell(row int) table.Cell { return c.Parent.Data.Cell(row, c.Index) }

func (c *column) number(row int) (value, error) {
	cell := c.cell(row)
	if v, ok := c.numbers[cell.Text()]; ok {
		return v, nil
	}
	r, err := cell.Number()
	if err != nil {
		return value{}, err
	}
	c.numbers[cell.Text()] = exact(r)
	return exact(r), nil
}

// distinct returns the set of the first of each group of equal cells, without empty ones.
func (c *column) distinct() value {
	if c.members.kind == unknown {
		c.index()
	}
	return c.members
}

func (c *column) index() {
	c.byText, c.byKey = map[string][]int32{}, map[string][]int32{}
	keys := map[string]string{}
	var firsts []int32
	for row := range int32(c.Parent.Data.Len()) {
		cell := c.cell(int(row))
		text := cell.Text()
		key, seen := keys[text]
		if !seen {
			key = cell.Key()
			keys[text] = key
			c.words = c.words || key == text && text != ""
			c.doubtful = c.doubtful || key == text && cell.Numeric()
		}
		if c.byKey[key] == nil && text != "" {
			firsts = append(firsts, row)
		}
		c.byText[text], c.byKey[key] = append(c.byText[text], row), append(c.byKey[key], row)
	}
	c.members = value{kind: setValue, ref: &set{len(firsts), func(i int) value { return value{cellValue, int64(firsts[i]), c} }}}
}

// matching returns the rows whose cell equals a value. It declines where comparing might be an error.
func (c *column) matching(v value) (rows []int32, ok bool) {
	c.distinct()
	switch {
	case v.isNumber():
		return c.byKey[table.NumberKey(v.rat())], !c.words
	case v.kind == cellValue && v.cell().Numeric():
		key := v.cell().Key()
		return c.byKey[key], !c.doubtful && key != v.text()
	}
	return c.byText[v.text()], v.kind == nameValue || v.kind == cellValue
}
