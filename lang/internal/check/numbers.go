package check

import (
	"math/big"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// evaluate returns the value of an expression that is not a condition or a formula. The resolver has
// reported a term of the wrong kind, so here that is just unknown.
func (s *site) evaluate(t *syntax.Term) value {
	switch t.Op {
	case scan.Number:
		return s.literal(t)
	case scan.Empty:
		return value{kind: nameValue, ref: &label{}}
	case scan.Name:
		if t.Call != nil {
			return s.function(t)
		}
		return s.pathValue(t.Path)
	case scan.LParen:
		return s.evaluate(t.Args[0])
	case scan.Minus:
		return arithmetic(scan.Plus, true, whole(0), s.number(t.Args[0]))
	case scan.Plus, scan.Star:
		return s.fold(t)
	case scan.LBracket:
		return s.list(t)
	case scan.Through:
		return s.interval(t)
	}
	return s.fail()
}

// number evaluates an expression where a number is needed.
func (s *site) number(t *syntax.Term) value { return s.asNumber(s.evaluate(t), t.Range) }

func (s *site) asNumber(v value, r syntax.Range) value {
	switch v.kind {
	case wholeValue, fractionValue:
		return v
	case cellValue:
		n, err := v.ref.(*column).number(int(v.whole))
		if err != nil {
			s.cellErrorf(v, r, "%v", err)
		}
		return n
	}
	return s.wrongKind(r, v, "a number")
}

func (s *site) literal(t *syntax.Term) value {
	text := t.Atom.Text
	v, known := s.literals[text]
	if known {
		return v
	}
	r, err := number.Parse(text)
	if err != nil {
		s.errorf(report.LimitExceeded, t.Range, "%v", err)
		return value{}
	}
	s.literals[text] = exact(r)
	return s.literals[text]
}

// fold evaluates a sum or product. It goes on past an unknown operand, to find errors in the rest.
func (s *site) fold(t *syntax.Term) value {
	total := s.number(t.Args[0])
	for _, arg := range t.Args[1:] {
		operand := s.number(arg)
		if t.Op == scan.Star && arg.Inverse && operand.kind == wholeValue && operand.whole == 0 {
			s.noteCells(s.errorf(report.DivisionByZero, arg.Range, "this divides by zero"), arg.Range)
			operand = value{}
		}
		total = s.bounded(arithmetic(t.Op, arg.Inverse, total, operand), t.Range)
	}
	return total
}

// arithmetic adds or multiplies, or with inverse subtracts or divides by a number that is not 0.
func arithmetic(op scan.Kind, inverse bool, a, b value) value {
	if a.kind == unknown || b.kind == unknown {
		return value{}
	}
	x, xIsSmall := a.fraction()
	y, yIsSmall := b.fraction()
	switch {
	case xIsSmall && yIsSmall:
		return x.apply(op, inverse, y)
	case op == scan.Plus && inverse:
		return exact(new(big.Rat).Sub(a.rat(), b.rat()))
	case op == scan.Plus:
		return exact(new(big.Rat).Add(a.rat(), b.rat()))
	case inverse:
		return exact(new(big.Rat).Quo(a.rat(), b.rat()))
	}
	return exact(new(big.Rat).Mul(a.rat(), b.rat()))
}

// bounded returns a computed number, unless it has too many digits.
func (s *site) bounded(v value, r syntax.Range) value {
	if v.kind != fractionValue || number.Fits(v.rat()) {
		return v
	}
	s.errorf(report.LimitExceeded, r, "the exact value of this has more than the limit of %s digits",
		limit.Text(limit.Digits))
	return value{}
}

// builtin returns the name of the built-in that a term calls with the right arguments, or nothing.
func (s *site) builtin(t *syntax.Term) string {
	if t.Call == nil {
		return ""
	}
	if o := s.file.Of(t.Name()); o != nil && o.Kind == resolve.Builtin && o.Function.Takes(t) && !s.wasReported(t) {
		return o.Name
	}
	return ""
}

// wasReported reports whether the resolver has found fault with a whole term.
func (s *site) wasReported(t *syntax.Term) bool {
	return s.owner.Broken && s.Reported[s.file.Span(t.Range)]
}

func (s *site) function(t *syntax.Term) value {
	switch name := s.builtin(t); name {
	case resolve.Min, resolve.Max:
		return s.extreme(t, name == resolve.Max)
	case resolve.Abs:
		v := s.number(t.Args[0])
		if v.kind != unknown && compareNumbers(v, whole(0)) < 0 {
			return arithmetic(scan.Plus, true, whole(0), v)
		}
		return v
	case resolve.Floor:
		return floor(s.number(t.Args[0]))
	case resolve.Size:
		if members := s.set(t.Args[0]); members != nil {
			return whole(int64(members.size))
		}
	case resolve.If:
		if branch := s.branch(t); branch != nil {
			return s.evaluate(branch)
		}
	}
	return s.fail()
}

// branch returns the argument that a call of if picks, or nil.
func (s *site) branch(t *syntax.Term) *syntax.Term {
	switch s.condition(t.Args[0]) {
	case yes:
		return t.Args[1]
	case no:
		return t.Args[2]
	}
	return nil
}

func floor(v value) value {
	if v.kind != fractionValue {
		return v
	}
	// The denominator is positive, so Euclidean division rounds down.
	return exact(new(big.Rat).SetInt(new(big.Int).Div(v.rat().Num(), v.rat().Denom())))
}

func (s *site) extreme(t *syntax.Term, greatest bool) value {
	var best value
	known := s.arguments(t, func(arg *syntax.Term) bool {
		v := s.number(arg)
		if v.kind != unknown && (best.kind == unknown || compareNumbers(v, best) > 0 == greatest) {
			best = v
		}
		return v.kind != unknown
	})
	if !known {
		return s.fail()
	}
	if best.kind == unknown {
		s.errorf(report.WrongArity, t.Range, "%s needs a number, but its set is empty", show(t.Name().Text))
	}
	return best
}

// arguments visits those of a call, or its one argument for each binding. It reports whether all
// were visited, and every visit returned true.
func (s *site) arguments(t *syntax.Term, visit func(*syntax.Term) bool) bool {
	if t.Call.Over != nil {
		return s.each(t.Call.Over, func() bool { return visit(t.Args[0]) })
	}
	for _, arg := range t.Args {
		if !visit(arg) {
			return false
		}
	}
	return true
}

// integer evaluates a whole number within the limit on variables.
func (s *site) integer(t *syntax.Term, what string) (int, bool) {
	v := s.number(t)
	switch {
	case v.kind != fractionValue:
	case v.rat().IsInt():
		s.errorf(report.LimitExceeded, t.Range, "%s is past the limit of %s", what, limit.Text(limit.Variable))
	default:
		s.noteCells(s.errorf(report.BadCount, t.Range, "%s must be a whole number, not %s", what, number.Brief(v.rat())), t.Range)
	}
	return int(v.whole), v.kind == wholeValue
}

// count evaluates a whole number that is least or more. A number above most comes back as most + 1.
func (s *site) count(t *syntax.Term, what string, least, most int) (int, bool) {
	v := s.number(t)
	switch {
	case v.kind == unknown:
		return 0, false
	case !v.rat().IsInt() || compareNumbers(v, whole(int64(least))) < 0:
		s.noteCells(s.errorf(report.BadCount, t.Range, "%s must be a whole number, %d or more, not %s",
			what, least, number.Brief(v.rat())), t.Range)
		return 0, false
	case compareNumbers(v, whole(int64(most))) > 0:
		return most + 1, true
	}
	return int(v.whole), true
}
