package resolve

import (
	"slices"

	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/internal/table"
	"example.com/compc/lang/source"
)

func (r *resolver) comparison(t *syntax.Term, role syntax.Role) {
	sides := syntax.AsNumber
	if t.Op == scan.Equal || t.Op == scan.NotEqual {
		sides = syntax.AsValue
	}
	left, right := t.Args[0].Unwrapped(), t.Args[1].Unwrapped()
	if role != syntax.AsCondition && r.observes(right) && !r.observes(left) {
		left, right = right, left
	}
	if role != syntax.AsCondition && r.observes(left) {
		r.observedVariable(left.Path)
		r.term(right, syntax.AsNumber)
		return
	}
	r.term(left, sides)
	r.term(right, sides)
	if sides == syntax.AsValue {
		r.warnNoMatch(left, right)
		r.warnNoMatch(right, left)
		r.warnNeverEqual(t, left, right)
	}
}

// standsForItself reports whether a term is a name with no value.
func (r *resolver) standsForItself(t *syntax.Term) bool {
	return t.IsPath() && len(t.Path.Parts) == 1 && r.Of(t.Name()) != nil && !r.Of(t.Name()).HasValue()
}

// warnNeverEqual reports a comparison with a name that the other side can never be.
func (r *resolver) warnNeverEqual(t, left, right *syntax.Term) {
	if r.standsForItself(left) && !r.standsForItself(right) {
		left, right = right, left
	}
	if r.quiet || r.Damaged(t.First) || !r.standsForItself(right) || !left.IsPath() || len(left.Path.Parts) > 1 {
		return
	}
	subject, name := r.Of(left.Name()), right.Name().Text
	var body *Object
	switch {
	case subject == nil, subject.Name == name:
		return
	case r.standsForItself(left):
		body = r.observed(left.Name())
	case subject.Kind != Bound || !left.IsName() || !right.IsName() || r.mayList(subject.Set, name):
		return
	}
	written := r.Span(left.Range).Text()
	entry := r.list.Warnf(report.NoMatch, r.Span(t.Range), "%s is never the name %s", report.Show(written), Show(name))
	switch {
	case body != nil && body.States[name] != nil && t.Op == scan.Equal:
		entry.Suggest(written + " is " + scan.Quote(name))
	case body != nil && body.States[name] != nil:
		entry.Suggest("!(" + written + " is " + scan.Quote(name) + ")")
	case subject.Kind == Bound:
		entry.Notef(r.Span(subject.Set.Range), "these are its values")
	default:
		entry.Notef(source.Span{}, "neither is a constant, a variable or a loop's name, so each stands for itself")
	}
}

// mayList reports whether a set may have a name: it is false only for a list of other bare names.
func (r *resolver) mayList(set *syntax.Term, name string) bool {
	if constant := r.Of(syntax.Name{Token: set.First}); set.IsName() && constant != nil && constant.Kind == Constant {
		set = constant.Decl.Const.Value.Term
	}
	const longest = 1000
	return set.Op != scan.LBracket || len(set.Args) > longest || slices.ContainsFunc(set.Args, func(member *syntax.Term) bool {
		if !member.IsName() {
			return true
		}
		text := member.Name().Text
		return text == name || r.Lookup(Constant, text) != nil || r.locals[text] != nil || r.boundName(text) != nil
	})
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

// numberKey returns the key of the cells that equal a literal, or nothing if it has an error.
func numberKey(literal string) string {
	value, err := number.Parse(literal)
	if err != nil {
		return ""
	}
	return table.NumberKey(value)
}
