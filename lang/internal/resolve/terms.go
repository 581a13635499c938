package resolve

import (
	"slices"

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
		inner = syntax.AsValue
		if t.Op == scan.Through {
			inner = syntax.AsNumber
		}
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
	if r.fitsRole(t, role, kind, roles) {
		return true
	}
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

func (r *resolver) fitsRole(t *syntax.Term, role, kind syntax.Role, roles []syntax.Role) bool {
	fits := role == syntax.AsArgument || slices.Contains(roles, role)
	if !fits {
		r.wrongKind(t, role, kind)
	}
	return fits
}
