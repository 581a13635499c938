package resolve

import (
	"slices"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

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
