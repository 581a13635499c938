package resolve

import (
	"errors"

	"example.com/compc/lang/internal/report"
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
