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
	firsts := c.Parent.Data.Index(c.Index).Firsts
	return value{kind: setValue, ref: &set{len(firsts), func(i int) value { return value{cellValue, int64(firsts[i]), c} }}}
}

// matching returns the rows whose cell equals a value. It declines where comparing might be an error.
func (c *column) matching(v value) (rows []int32, ok bool) {
	index := c.Parent.Data.Index(c.Index)
	switch {
	case v.isNumber():
		return index.ByKey[table.NumberKey(v.rat())], !index.Words
	case v.kind == cellValue && v.cell().Numeric():
		key := v.cell().Key()
		return index.ByKey[key], !index.Doubtful && key != v.text()
	}
	return index.ByText[v.text()], v.kind == nameValue || v.kind == cellValue
}
