package check

import (
	"math/big"
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

func (t *taskChecker) objectives(clause *syntax.Clause) {
	if t.minimize != nil {
		t.errorf(report.DuplicateClause, clause.Range, "a task has at most one `minimize`; list its objectives with commas between them").
			Notef(t.file.Span(t.minimize.Range), "the first is here")
		return
	}
	t.minimize = clause
	for _, sum := range clause.Minimize {
		t.result.Minimize = append(t.result.Minimize, t.objective(sum.Term))
	}
}

// objective evaluates one. After an error it has no terms.
func (s *site) objective(t *syntax.Term) model.Objective {
	const form = "an objective is a sum of measures with constant weights, such as `cost + 0.5 * time`"
	o := model.Objective{Name: s.written(t), Span: s.file.Span(t.Range)}
	sum, ok := s.linear(t)
	negative := slices.IndexFunc(sum.terms, func(term model.Term) bool { return term.Weight.Sign() < 0 })
	switch {
	case !ok:
		s.failed = true
	case len(sum.terms) == 0:
		s.errorf(report.BadObjective, t.Range, "this has no measure; %s", form)
	case sum.constant.Sign() != 0:
		s.errorf(report.BadObjective, t.Range, "this adds a number to the measures; %s", form)
	case negative >= 0:
		s.errorf(report.BadObjective, t.Range, "this gives %s a negative weight; in an objective each is 0 or more",
			show(sum.terms[negative].Measure)).
			Notef(source.Span{}, "to get more of something, measure what is lost or missing, and minimise that")
	default:
		o.Terms = sum.terms
	}
	if t.IsName() && len(o.Terms) == 1 {
		o.Name = o.Terms[0].Measure
	}
	return o
}

// A linear is a weighted sum of measures, and a constant.
type linear struct {
	terms    []model.Term
	constant *big.Rat
}

func (l *linear) add(other linear, weight *big.Rat) {
	l.constant = new(big.Rat).Add(l.constant, new(big.Rat).Mul(other.constant, weight))
	for _, term := range other.terms {
		scaled := new(big.Rat).Mul(term.Weight, weight)
		if i := slices.IndexFunc(l.terms, func(t model.Term) bool { return t.Measure == term.Measure }); i >= 0 {
			l.terms[i].Weight = scaled.Add(scaled, l.terms[i].Weight)
		} else {
			l.terms = append(l.terms, model.Term{Measure: term.Measure, Weight: scaled})
		}
	}
}

func (s *site) linear(t *syntax.Term) (linear, bool) {
	sum := linear{constant: new(big.Rat)}
	switch t.Op {
	case scan.Cost:
		sum.terms = []model.Term{{Measure: model.Cost, Weight: one}}
		return sum, true
	case scan.LParen, scan.Minus, scan.Plus:
		known := true
		for _, arg := range t.Args {
			part, ok := s.linear(arg)
			known = known && ok
			switch {
			case !known:
			case t.Op == scan.Minus || arg.Inverse:
				sum.add(part, big.NewRat(-1, 1))
			default:
				sum.add(part, one)
			}
			known = known && s.fits(sum, t.Range)
		}
		return sum, known
	case scan.Star:
		return s.product(t)
	}
	if s.builtin(t) == resolve.If {
		if branch := s.branch(t); branch != nil {
			return s.linear(branch)
		}
		return sum, false
	}
	v := s.evaluate(t)
	if v.kind == nameValue || v.kind == cellValue && s.Lookup(resolve.Measure, v.text()) != nil {
		sum.terms = []model.Term{{Measure: v.text(), Weight: one}}
		return sum, s.isMeasure(v, t.Range)
	}
	sum.constant = s.asNumber(v, t.Range).rat()
	return sum, sum.constant != nil
}

func (s *site) product(t *syntax.Term) (linear, bool) {
	total := linear{constant: one}
	for _, arg := range t.Args {
		factor, ok := s.linear(arg)
		switch {
		case !ok:
			return total, false
		case factor.terms != nil && (arg.Inverse || total.terms != nil):
			s.errorf(report.BadObjective, t.Range, "in an objective a measure is multiplied or divided only by a constant")
			return total, false
		case arg.Inverse && factor.constant.Sign() == 0:
			s.errorf(report.DivisionByZero, arg.Range, "this divides by zero")
			return total, false
		case arg.Inverse:
			factor.constant = new(big.Rat).Inv(factor.constant)
		case factor.terms != nil:
			total, factor = factor, total
		}
		scaled := linear{constant: new(big.Rat)}
		scaled.add(total, factor.constant)
		total = scaled
		if !s.fits(total, t.Range) {
			return total, false
		}
	}
	return total, true
}

func (s *site) fits(l linear, r syntax.Range) bool {
	tooLong := func(n *big.Rat) bool { return s.bounded(exact(n), r).kind == unknown }
	return !tooLong(l.constant) && !slices.ContainsFunc(l.terms, func(t model.Term) bool { return tooLong(t.Weight) })
}

// isMeasure reports a name that no transition has an amount of.
func (s *site) isMeasure(name value, r syntax.Range) bool {
	measure := s.Lookup(resolve.Measure, name.text())
	if measure == nil {
		entry := s.unknownName(report.UnknownMeasure, name, r, "there is no measure named %s", show(name.text()))
		s.suggest(entry, name, func() []string { return s.Names(resolve.Measure) })
		return false
	}
	measure.Used = true
	reach(name, measure)
	return true
}

func (t *taskChecker) expect(clause *syntax.Clause) {
	expected := clause.Expect
	e := model.Expectation{Comparison: expected.Comparison, Span: t.file.Span(clause.Range)}
	for verdict := model.Impossible; verdict <= model.Realizable; verdict++ {
		if verdict.String() == expected.Verdict {
			e.Verdict = verdict
		}
	}
	switch {
	case expected.Verdict != "":
	case expected.Quantity == "probability":
		e.Quantity, e.Bound = model.OfProbability, t.number(expected.Bound.Term).rat()
	default:
		e.Quantity, e.Bound = model.OfCost, t.number(expected.Bound.Term).rat()
		if measure := t.expectedMeasure(clause); measure != model.Cost {
			e.Quantity, e.Measure = model.OfMeasure, measure
		}
	}
	t.result.Expectations = append(t.result.Expectations, e)
}

// expectedMeasure returns that of an expect clause, which must be an objective by itself.
func (t *taskChecker) expectedMeasure(clause *syntax.Clause) string {
	measure, at := model.Cost, syntax.At(clause.First+1)
	if name := clause.Expect.Measure; name.Text != "" {
		v := t.asName(t.objectValue(t.file.Of(name), name.Text), at, "a measure")
		if v.kind == unknown || !t.isMeasure(v, at) {
			return measure
		}
		measure = v.text()
	}
	covers := func(o model.Objective) bool { return o.Terms == nil || o.Is(measure) }
	if !slices.ContainsFunc(t.result.Objectives(), covers) && !t.owner.Decl.Gaps {
		t.errorf(report.BadObjective, at, "%s is not an objective by itself, so it has no value to expect; list it after `minimize`",
			report.Show(measure))
	}
	return measure
}
