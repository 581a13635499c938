package check

import (
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/source"
)

// A truth is the value of a condition.
type truth int8

const (
	no        truth = -1
	undecided truth = 0
	yes       truth = 1
)

func truthOf(holds bool) truth {
	if holds {
		return yes
	}
	return no
}

// condition evaluates no more of a condition than it needs. After an unknown operand that is nothing,
// since the operand may be what guards the rest against an error.
func (s *site) condition(t *syntax.Term) truth {
	switch t.Op {
	case scan.True, scan.False:
		return truthOf(t.Op == scan.True)
	case scan.LParen:
		return s.condition(t.Args[0])
	case scan.Not:
		return -s.condition(t.Args[0])
	case scan.And, scan.Or:
		neutral := truthOf(t.Op == scan.And)
		for _, arg := range t.Args {
			if result := s.condition(arg); result != neutral {
				return result
			}
		}
		return neutral
	case scan.Arrow:
		if premise := s.condition(t.Args[0]); premise != yes {
			return -premise
		}
		return s.condition(t.Args[1])
	case scan.Iff:
		result := yes
		for _, arg := range t.Args {
			result *= s.condition(arg)
		}
		return result
	case scan.Name:
		return s.conditionCall(t)
	}
	if t.Op.IsComparison() {
		return s.compare(t, s.evaluate(t.Args[0]), s.evaluate(t.Args[1]))
	}
	s.fail()
	return undecided
}

func (s *site) conditionCall(t *syntax.Term) truth {
	switch name := s.builtin(t); name {
	case resolve.All, resolve.Any:
		neutral := truthOf(name == resolve.All)
		result := neutral
		finished := s.each(t.Call.Over, func() bool {
			result = s.condition(t.Args[0])
			return result == neutral
		})
		if finished || result != neutral {
			return result
		}
	case resolve.If:
		if branch := s.branch(t); branch != nil {
			return s.condition(branch)
		}
	}
	s.fail()
	return undecided
}

func (s *site) compare(t *syntax.Term, a, b value) truth {
	if (t.Op == scan.Equal || t.Op == scan.NotEqual) && (!a.isNumber() || !b.isNumber()) {
		return s.equal(t, a, b) * truthOf(t.Op == scan.Equal)
	}
	a, b = s.asNumber(a, t.Args[0].Range), s.asNumber(b, t.Args[1].Range)
	if a.kind == unknown || b.kind == unknown {
		return undecided
	}
	return ordered(t.Op, compareNumbers(a, b))
}

// ordered tells whether a comparison holds of two numbers, given the sign of their difference.
func ordered(op scan.Kind, order int) truth {
	switch op {
	case scan.Less:
		return truthOf(order < 0)
	case scan.LessEqual:
		return truthOf(order <= 0)
	case scan.Equal:
		return truthOf(order == 0)
	case scan.NotEqual:
		return truthOf(order != 0)
	case scan.GreaterEqual:
		return truthOf(order >= 0)
	default:
		return truthOf(order > 0)
	}
}

// equal compares two values that are not both numbers.
func (s *site) equal(t *syntax.Term, a, b value) truth {
	left, right := t.Args[0].Range, t.Args[1].Range
	if a.kind > b.kind {
		a, b, left, right = b, a, right, left
	}
	switch {
	case a.kind == unknown:
	case a.kind == rowValue && b.kind == rowValue:
		return truthOf(a == b)
	case b.kind > cellValue:
		s.wrongKind(right, b, "a number, a name or a cell")
	case a.isNumber() && b.kind == nameValue:
		s.numberAndName(t, right, b)
	case a.isNumber() && b.text() == "":
		return no
	case a.isNumber(), a.kind == cellValue && a.cell().Numeric() && b.cell().Numeric():
		a, b = s.asNumber(a, left), s.asNumber(b, right)
		if a.kind != unknown && b.kind != unknown {
			return truthOf(compareNumbers(a, b) == 0)
		}
	default:
		return truthOf(a.text() == b.text())
	}
	s.fail()
	return undecided
}

func (s *site) numberAndName(t *syntax.Term, at syntax.Range, name value) {
	entry := s.errorf(report.WrongKind, at, "%s compares a number with the name %s", s.showText(t.Range), show(name.text()))
	if o := s.file.Objects[at.First]; entry.Code != "" && o != nil && !o.HasValue() {
		s.Suggest(entry, name.text(), append(resolve.Names(s.owner.Children, resolve.Bound, resolve.Variable, resolve.Parameter),
			s.Names(resolve.Constant)...))
		entry.Notef(source.Span{}, "no constant, variable or loop has that name, so it stands for itself")
	}
}
