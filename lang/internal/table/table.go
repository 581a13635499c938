// Package table reads CSV and TSV files as spreadsheets save them.
//
// A record is one line of the file, or several if a quoted cell holds a line break. The header is
// the record that names the columns. Records above it are titles, and those below it that are not
// empty are the rows. Nothing here depends on the locale: the separator and the decimal mark are
// found from the file, and a cell that they leave open is an error for whoever needs its number.
package table

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/source"
)

// A Table is the rows of a file. It never changes once read.
type Table struct {
	File *source.File
	// Columns leaves out those that have neither a name nor a cell.
	Columns []Column

	// content is the file's bytes, and warnings is what reading them gave.
	content   []byte
	warnings  []diag.Diagnostic
	separator byte
	// marks sums up those of the columns.
	marks marks
	// byKey lists the columns that a name matches.
	byKey map[string][]int
	// fields has the cells of all rows, and ends has the index after each row's last one.
	fields []extent
	ends   []int32
	// rewritten has, by their start, the cells whose text is not a piece of the file's.
	rewritten map[int32]string
}

// An extent is a range of bytes in the file.
type extent struct{ start, end int32 }

// A Column is a column with its header.
type Column struct {
	// Name is as the header writes it, and may be empty.
	Name string
	Span source.Span

	// field is its place in a record.
	field int
	marks marks
	index func() *Index
}

// Identifier returns the name as source text would write it, such as unit_price for "Unit Price".
func (c Column) Identifier() string { return strings.ToLower(joinWords(c.Name)) }

func joinWords(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool {
		return r == '_' || unicode.IsSpace(r) || unicode.Is(unicode.Pd, r)
	}), "_")
}

// columnKey is the same for names that match. Upper case comes first since it joins letters that
// have two lower cases.
func columnKey(name string) string {
	key := strings.ToLower(strings.ToUpper(joinWords(norm.NFC.String(name))))
	if key == "" {
		return name
	}
	return key
}

// ErrNoColumn is the error of [Table.Column] for a name that matches none.
var ErrNoColumn = errors.New("there is no such column")

// Column returns the index of the one column with a name, whatever its case, and with spaces and
// hyphens read as underscores.
func (t *Table) Column(name string) (int, error) {
	matches := t.byKey[columnKey(name)]
	switch len(matches) {
	case 0:
		return 0, ErrNoColumn
	case 1:
		return matches[0], nil
	}
	first, second := t.Columns[matches[0]], t.Columns[matches[1]]
	return 0, fmt.Errorf("columns %d and %d of the table are both named %s; rename one",
		first.field+1, second.field+1, report.Show(first.Name))
}

// Identifiers returns the [Column.Identifier] of each column that has a name.
func (t *Table) Identifiers() []string {
	var names []string
	for _, column := range t.Columns {
		if name := column.Identifier(); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.ends) }

// Cell returns a cell by the indices of its row and its column.
func (t *Table) Cell(row, column int) Cell { return Cell{t, int32(row), int32(column)} }

// A Cell is a place in a table.
type Cell struct {
	table       *Table
	row, column int32
}

// Span returns where the cell is in the file, without its padding and quotes.
func (c Cell) Span() source.Span {
	at := c.extent()
	return source.Span{File: c.table.File, Start: int(at.start), End: int(at.end)}
}

func (c Cell) extent() extent {
	t, first := c.table, int32(0)
	if c.row > 0 {
		first = t.ends[c.row-1]
	}
	index, end := first+int32(t.Columns[c.column].field), t.ends[c.row]
	if index < end {
		return t.fields[index]
	}
	// The row stops short of this column.
	return extent{t.fields[end-1].end, t.fields[end-1].end}
}

// Text returns the cell as a name: in NFC, without padding or quotes, and with a space in place of
// a line break. It is "" for an empty cell.
func (c Cell) Text() string {
	at := c.extent()
	if text, ok := c.table.rewritten[at.start]; ok && at.start < at.end {
		return text
	}
	return c.table.File.Text[at.start:at.end]
}

// Key returns a text that is the same for equal cells: as numbers if both are, or else as names.
func (c Cell) Key() string {
	if !c.Numeric() {
		return c.Text()
	}
	value, err := c.Number()
	if err != nil {
		return c.Text()
	}
	return NumberKey(value)
}
