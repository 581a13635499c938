package resolve

import (
	"errors"

	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/internal/table"
)

// tableOf returns the table that an object is, or is a row of, or nil.
func tableOf(o *Object) *Object {
	if o != nil && o.Kind == Bound {
		o = o.Over
	}
	if o != nil && o.Kind == Table {
		return o
	}
	return nil
}

func (r *resolver) column(sheet *Object, name syntax.Name) *Object {
	if sheet.Data == nil || name.Text == "" {
		r.owner.Broken = true
		return nil
	}
	index, err := sheet.Data.Column(name.Text)
	switch {
	case err == nil:
		return r.bind(name, sheet.Children[index])
	case !errors.Is(err, table.ErrNoColumn):
		r.errorf(report.UnknownColumn, name.Range(), "%v", err)
		return nil
	}
	entry := r.errorf(report.UnknownColumn, name.Range(), "the table %s has no column %s", Show(sheet.Name), Show(name.Text))
	columns := sheet.Data.Identifiers()
	r.Suggest(entry, name.Text, columns)
	if len(columns) > 0 {
		entry.Notef(sheet.Children[0].NameSpan(), "its columns are %s", report.Some(columns))
	}
	return nil
}

// numberKey returns the key of the cells that equal a literal, or nothing if it has an error.
func numberKey(literal string) string {
	value, err := number.Parse(literal)
	if err != nil {
		return ""
	}
	return table.NumberKey(value)
}

// warnNoMatch reports a cell that is compared with a name which its column never has.
func (r *resolver) warnNoMatch(cell, other *syntax.Term) {
	if !cell.IsPath() || !other.IsName() && other.Op != scan.Number || r.Damaged(cell.First) {
		return
	}
	column := r.Of(cell.Path.Parts[len(cell.Path.Parts)-1].Name)
	if column != nil && column.Kind == Bound {
		column = column.Over
	}
	if column == nil || column.Kind != Column || column.Parent.Data.Len() == 0 {
		return
	}
	text, key := other.Atom.Text, numberKey(other.Atom.Text)
	if other.IsName() {
		if o := r.Of(other.Name()); o == nil || o.HasValue() {
			return
		}
		text, key = other.Name().Text, other.Name().Text
	}
	data := column.Parent.Data
	cells := data.Index(column.Index)
	if key == "" || cells.ByText[key] != nil || cells.ByKey[key] != nil {
		return
	}
	entry := r.list.Warnf(report.NoMatch, r.Span(other.Range), "no cell of %s is %s",
		report.Show(scan.Quote(column.Parent.Name)+"."+scan.Quote(column.Name)), report.Show(text))
	if other.IsName() {
		candidates := r.Names(Constant)
		for _, row := range cells.Firsts {
			candidates = append(candidates, data.Cell(int(row), column.Index).Text())
		}
		r.Suggest(entry, text, candidates)
	}
	entry.Notef(column.NameSpan(), "this is the column")
}
