package resolve

import (
	"slices"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

var sets = []syntax.Role{syntax.AsSet, syntax.AsConstant}

// term resolves an expression, and checks that it is of the kind that its role needs.
func (r *resolver) term(t *syntax.Term, role syntax.Role) {
	inner := role
	switch t.Op {
	case scan.Invalid, scan.LParen:
	case scan.Name:
		if t.Call == nil {
			r.path(t.Path, role)
		} else {
			r.call(t, role)
		}
		return
	case scan.Empty:
		if role != syntax.AsValue {
			r.errorf(report.InvalidName, t.Range, syntax.EmptyName)
		}
	case scan.Cost:
		if role != syntax.AsObjective {
			r.errorf(report.ReservedWord, t.Range, "%s", syntax.Reserved("cost")).Replace(scan.InQuotes("cost"))
		}
	case scan.Number, scan.BadNumber, scan.Plus, scan.Minus, scan.Star:
		if !r.expect(t, role, syntax.AsNumber, numeric) {
			return
		}
		if role != syntax.AsObjective {
			inner = syntax.AsNumber
		}
	case scan.LBracket, scan.Through:
		if !r.expect(t, role, syntax.AsSet, sets) {
			return
		}
		inner = map[scan.Kind]syntax.Role{scan.LBracket: syntax.AsValue, scan.Through: syntax.AsNumber}[t.Op]
	case scan.True, scan.False, scan.Not, scan.And, scan.Or, scan.Arrow, scan.Iff:
		if !r.expect(t, role, syntax.AsCondition, logical) {
			return
		}
	case scan.Less, scan.LessEqual, scan.Equal, scan.NotEqual, scan.GreaterEqual, scan.Greater:
		if r.expect(t, role, syntax.AsCondition, logical) {
			r.comparison(t, role)
		}
		return
	case scan.Is:
		if r.expect(t, role, syntax.AsFormula, formula) {
			r.inState(t)
		}
		return
	default:
		if !r.expect(t, role, syntax.AsFormula, formula) || r.hasBound(t) {
			return
		}
	}
	for _, arg := range t.Args {
		r.term(arg, inner)
	}
}

// hasBound reports a temporal operator that is followed by a list, as in X[2].
func (r *resolver) hasBound(t *syntax.Term) bool {
	if len(t.Args) != 1 || r.Tokens[t.First+1].Kind != scan.LBracket {
		return false
	}
	r.errorf(report.Syntax, t.Range, "%s", syntax.BoundedOperator(t.Op))
	return true
}

// expect reports a term of some kind that stands in a role which takes none.
func (r *resolver) expect(t *syntax.Term, role, kind syntax.Role, roles []syntax.Role) bool {
	if role == syntax.AsArgument || slices.Contains(roles, role) {
		return true
	}
	r.wrongKind(t, role, kind)
	for _, arg := range t.Args {
		r.unchecked(arg, syntax.AsArgument)
	}
	return false
}

func (r *resolver) wrongKind(t *syntax.Term, role, kind syntax.Role) {
	entry := r.errorf(report.WrongKind, t.Range, "this is %s, but %s is needed here", kind.Noun(), role.Noun())
	switch text := r.Span(t.Range).Text(); {
	case t.Op == scan.Plus && t.Args[0].IsName() && t.Args[1].Inverse && r.Tokens[t.First].End == r.Tokens[t.First+1].Start:
		entry.Notef(source.Span{}, syntax.NeedsQuotes).Replace(scan.InQuotes(text))
	case t.First == t.Last && t.Op != scan.Number && t.Op != scan.BadNumber:
		entry.Notef(source.Span{}, "%s", syntax.Reserved(text))
	case role == syntax.AsFormula && kind == syntax.AsNumber:
		entry.Notef(source.Span{}, "a formula is made of actions; to count them, use at_least, at_most or exactly")
	case role == syntax.AsCondition && kind == syntax.AsNumber:
		entry.Notef(source.Span{}, "a condition compares numbers, as in `x > 0`")
	case role == syntax.AsCondition:
		entry.Notef(source.Span{}, "only a task's formulas see steps and other services")
	case role == syntax.AsSet && kind == syntax.AsNumber:
		entry.Suggest("1.." + text)
	}
}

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
	}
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
	cells := r.cells(column)
	if key == "" || cells.has[key] {
		return
	}
	entry := r.list.Warnf(report.NoMatch, r.Span(other.Range), "no cell of %s is %s",
		report.Show(scan.Quote(column.Parent.Name)+"."+scan.Quote(column.Name)), report.Show(text))
	if other.IsName() {
		r.Suggest(entry, text, append(r.Names(Constant), cells.texts...))
	}
	entry.Notef(column.NameSpan(), "this is the column")
}

func (r *resolver) call(t *syntax.Term, role syntax.Role) {
	name := t.Name()
	callee := r.bind(name, r.Callee(name.Text, role, t.Call.Over != nil))
	known := false
	switch {
	case !t.Path.IsName():
		r.File.Objects[name.Token] = nil
		r.errorf(report.WrongKind, t.Path.Range, "%s takes no arguments; an operator may be missing after it",
			report.Show(r.Span(t.Path.Range).Text()))
	case callee == nil:
		r.unknownCallee(name, role)
	case callee.Kind == Formula:
		known = r.fitsRole(t, role, syntax.AsFormula, formula)
		r.checkArity(callee, t)
	default:
		known = r.fitsRole(t, role, callee.Function.Yields[0], callee.Function.Yields)
		if known && !callee.Function.Takes(t) {
			r.wrongArity(callee, t)
			known = false
		}
	}
	if known && callee.Kind == Builtin && r.countIsFormula(callee, t) {
		known = false
	}
	bound, end := r.bound, r.end
	if t.Call.Over != nil {
		r.end = t.Last
		r.binders(t.Call.Over)
	}
	for i, arg := range t.Args {
		switch inner := ArgumentRole(callee, i, role); {
		case known:
			r.term(arg, inner)
		case callee == nil && role == syntax.AsFormula:
			r.unchecked(arg, role)
		default:
			r.unchecked(arg, inner)
		}
	}
	r.bound, r.end = bound, end
}

func (r *resolver) fitsRole(t *syntax.Term, role, kind syntax.Role, roles []syntax.Role) bool {
	fits := role == syntax.AsArgument || slices.Contains(roles, role)
	if !fits {
		r.wrongKind(t, role, kind)
	}
	return fits
}

// countIsFormula reports a template that counts, and whose count is not first.
func (r *resolver) countIsFormula(callee *Object, t *syntax.Term) bool {
	if !callee.Function.IsTemplate() || callee.Function.Roles[0] != syntax.AsNumber {
		return false
	}
	count := t.Args[0].Unwrapped()
	isFormula := count.Op == scan.Not || scan.True <= count.Op && count.Op <= scan.Iff
	if count.IsName() {
		name := count.Name().Text
		action := r.Lookup(Free, name)
		isFormula = action != nil && action.Offered && r.Lookup(Constant, name) == nil && r.boundName(name) == nil
	}
	if isFormula {
		example := "(2, a)"
		if !declare.Counts(callee.Name) {
			example = "(2, put, take)"
		}
		r.errorf(report.WrongKind, t.Args[0].Range, "the count comes first, as in `%s`, but this is a formula", callee.Name+example)
		r.Reported[r.Span(t.Range)] = true
	}
	return isFormula
}

// checkArity checks the use of a named formula.
func (r *resolver) checkArity(formula *Object, t *syntax.Term) {
	// The formula's own error explains the mismatch if it is half written, or named like an action.
	action := r.Lookup(Free, formula.Name)
	if len(formula.Params) == len(t.Args) && (t.Call == nil || t.Call.Over == nil) {
		return
	}
	r.owner.Broken = true
	if !formula.Decl.Partial && (action == nil || !action.Offered || action.Parent.Kind != Service) {
		r.wrongArity(formula, t).Notef(formula.NameSpan(), "the formula is declared here")
	}
}

func (r *resolver) wrongArity(callee *Object, t *syntax.Term) *report.Entry {
	if t.Call != nil && t.Call.Over != nil {
		return r.errorf(report.WrongArity, t.Range, "%s takes no set; `all(x in set: …)` joins a formula for each member",
			Show(callee.Name))
	}
	return r.errorf(report.WrongArity, t.Range, "%s", callee.WrongArity(len(t.Args)))
}

func (r *resolver) unknownCallee(name syntax.Name, role syntax.Role) {
	local := r.bind(name, r.locals[name.Text])
	r.File.Objects[name.Token] = nil
	if r.excused(Formula, name) {
		return
	}
	var candidates []string
	for _, f := range functions {
		if slices.Contains(f.Yields, role) {
			candidates = append(candidates, f.Name)
		}
	}
	if role != syntax.AsFormula {
		entry := r.errorf(report.UnknownFormula, name.Range(), "there is no function named %s", Show(name.Text))
		r.Suggest(entry, name.Text, candidates)
		entry.Notef(source.Span{}, "the functions are min, max, abs, floor, if, size, all and any")
		return
	}
	entry := r.errorf(report.UnknownFormula, name.Range(), "there is no formula or DECLARE template named %s", Show(name.Text))
	operators, rest := syntax.SplitOperators(name.Text)
	action := r.Lookup(Free, name.Text)
	switch operator, isOperator := syntax.PrefixOperator(name.Text); {
	case isOperator:
		entry.Suggest(operator.String())
	case rest == "":
		entry.Suggest(operators)
	case local != nil || action != nil && action.Offered:
		entry.Notef(source.Span{}, "%s takes no arguments; an operator may be missing after it", Show(name.Text))
	case syntax.ExplainForeign(entry, r.Span(name.Range())):
	case !r.NoteOtherKind(entry, name.Text):
		r.Suggest(entry, name.Text, append(r.Names(Formula), candidates...))
	}
}
