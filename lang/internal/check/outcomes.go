package check

import (
	"math/big"
	"slices"
	"strings"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
)

// tolerance is how far from 1 a sum of probabilities may be, and still be scaled to 1.
var tolerance = big.NewRat(1, 1_000_000_000)

func unlabelled(outcome syntax.Outcome) bool { return outcome.Probability.Expr == nil }

func labelled(outcome syntax.Outcome) bool { return !unlabelled(outcome) }

// checkLabels reports a transition in which some outcomes have a probability and some do not.
func (s *site) checkLabels(t *syntax.Transition) {
	i := slices.IndexFunc(t.Outcomes, unlabelled)
	if i < 0 || !slices.ContainsFunc(t.Outcomes, labelled) {
		return
	}
	target := t.Outcomes[i].Target
	entry := s.faultf(report.MixedOutcomes, target.Range(),
		"the outcome %s has no probability, though another has one; give one to all of them or to none", show(target.Text))
	if slices.ContainsFunc(t.Outcomes[i+1:], unlabelled) {
		return
	}
	if rest, ok := s.remainder(t, i); ok {
		entry.Fix("Give "+show(target.Text)+" the remaining probability",
			report.Insert(entry.Span.File, entry.Span.End, ": "+rest))
	}
}

// weigh fills in a transition's cost and outcomes, and reports whether they are known and sound.
func (s *site) weigh(out *model.Transition, t *syntax.Transition, targets []int) bool {
	out.Cost, out.Outcomes = s.cost(t.Cost.Expr), make([]model.Outcome, len(targets))
	for i, target := range targets {
		out.Outcomes[i].Target = target
	}
	if !slices.ContainsFunc(t.Outcomes, labelled) {
		if len(targets) == 1 {
			out.Outcomes[0].Probability = one
		}
		return out.Cost != nil
	}
	sum := s.probabilities(out.Outcomes, t)
	if sum == nil || sum.Cmp(one) != 0 && !s.rescale(out.Outcomes, t, sum) {
		return false
	}
	out.Outcomes = slices.DeleteFunc(out.Outcomes, func(o model.Outcome) bool { return o.Probability.Sign() == 0 })
	return out.Cost != nil
}

func (s *site) cost(expr *syntax.Expr) *big.Rat {
	if expr == nil {
		return one
	}
	cost := s.evaluate(expr)
	if cost != nil && cost.Sign() < 0 {
		s.faultf(report.NegativeCost, expr.Range, "a cost must be 0 or more, not %s", number.Brief(cost))
		return nil
	}
	return cost
}

// probabilities evaluates those of the outcomes, and returns their sum if all are known and sound.
func (s *site) probabilities(outcomes []model.Outcome, t *syntax.Transition) *big.Rat {
	var sum *big.Rat
	for i, outcome := range t.Outcomes {
		var p *big.Rat
		if labelled(outcome) {
			p = s.evaluate(outcome.Probability.Expr)
		}
		if p != nil && (p.Sign() < 0 || p.Num().Cmp(p.Denom()) > 0) {
			s.outOfRange(outcome, p)
			if p = nil; s.instance != nil {
				return nil // One bad argument spoils both p and 1 - p.
			}
		}
		switch outcomes[i].Probability = p; {
		case i == 0 || p == nil:
			sum = p
		case sum != nil:
			sum = s.bounded(new(big.Rat).Add(sum, p), outcomesRange(t))
		}
	}
	return sum
}

func (s *site) outOfRange(outcome syntax.Outcome, p *big.Rat) {
	expr := outcome.Probability.Expr
	entry := s.faultf(report.ProbabilityRange, expr.Range, "the probability of %s must be between 0 and 1, not %s",
		show(outcome.Target.Text), number.Brief(p))
	if expr.Op == scan.Number && !strings.HasSuffix(expr.Text, "%") && p.IsInt() && p.Cmp(big.NewRat(100, 1)) <= 0 {
		entry.Suggest(expr.Text + "%")
	}
}

func outcomesRange(t *syntax.Transition) syntax.Range {
	last := t.Outcomes[len(t.Outcomes)-1]
	r := syntax.Range{First: t.Outcomes[0].Target.Token, Last: last.Target.Token}
	if labelled(last) {
		r.Last = last.Probability.Last
	}
	return r
}

// rescale reports a sum that is not 1, and scales it to 1 if it is near enough.
func (s *site) rescale(outcomes []model.Outcome, t *syntax.Transition, sum *big.Rat) bool {
	r, gap := outcomesRange(t), new(big.Rat).Sub(sum, one)
	near := gap.Abs(gap).Cmp(tolerance) <= 0
	const scaled = "the probabilities sum to %s, and are scaled to sum to 1"
	var entry *report.Entry
	switch {
	case !near:
		entry = s.faultf(report.ProbabilitySum, r, "the probabilities sum to %s, not 1", number.Brief(sum))
	case s.instance == nil:
		entry = s.list.Warnf(report.SumScaled, s.owner.Span(r), scaled, number.Brief(sum))
	case s.varies(t):
		s.blameArguments(s.list.Warnf(report.SumScaled, s.instance.Span(s.instance.call()), scaled, number.Brief(sum)), r)
	}
	if sum.Sign() > 0 {
		for i := range outcomes {
			outcomes[i].Probability = new(big.Rat).Quo(outcomes[i].Probability, sum)
		}
	}
	if s.instance == nil {
		s.offerSumFixes(entry, t, outcomes, sum)
	}
	return near
}

// varies reports whether a probability of the transition has a parameter.
func (s *site) varies(t *syntax.Transition) bool {
	found := false
	for _, outcome := range t.Outcomes {
		outcome.Probability.Walk(func(e *syntax.Expr) {
			_, isParam := s.owner.params[e.Text]
			found = found || isParam && e.Op == scan.Name
		})
	}
	return found
}

// offerSumFixes offers to change one probability, or to scale them all.
func (s *site) offerSumFixes(entry *report.Entry, t *syntax.Transition, scaled []model.Outcome, sum *big.Rat) {
	var edits []diag.Edit
	last, alike := len(t.Outcomes)-1, true
	for i, outcome := range t.Outcomes {
		if p := outcome.Probability; p.Op == scan.Number {
			edits = append(edits, diag.Edit{Span: s.owner.Span(p.Range), Text: styled(scaled[i].Probability, p.Expr)})
			last, alike = i, alike && p.Text == t.Outcomes[0].Probability.Text
		}
	}
	if rest, ok := s.remainder(t, last); ok {
		outcome := t.Outcomes[last]
		entry.Fix("Make the probabilities sum to 1: give "+show(outcome.Target.Text)+" "+report.Show(rest),
			diag.Edit{Span: s.owner.Span(outcome.Probability.Range), Text: rest})
	}
	if len(edits) == len(t.Outcomes) && len(edits) > 1 && sum.Sign() > 0 {
		entry.Fix("Make the probabilities sum to 1: scale them all", edits...)
		if alike {
			slices.Reverse(entry.Fixes)
		}
	}
}

// remainder writes 1 minus the probabilities of all outcomes but one, unless that is known to be
// negative. It keeps names as they are, so that the sum stays 1 when their values change.
func (s *site) remainder(t *syntax.Transition, except int) (string, bool) {
	// The errors in these expressions are reported elsewhere.
	quiet := site{checker: &checker{Result: s.Result, list: &report.List{}, literals: s.literals}, owner: &entity{
		Decl: s.owner.Decl, params: s.owner.params,
	}}
	value, terms, literal := new(big.Rat).Set(one), []string{"1"}, true
	var style *syntax.Expr
	for i, outcome := range t.Outcomes {
		if i == except {
			continue
		}
		style = outcome.Probability.Expr
		if p := quiet.evaluate(style); p != nil && number.Fits(value) {
			value.Sub(value, p)
		}
		text := s.owner.Span(style.Range).Text()
		if style.Op == scan.Plus {
			text = "(" + text + ")"
		}
		terms, literal = append(terms, text), literal && style.Op == scan.Number
	}
	if literal && style != nil {
		return styled(value, style), value.Sign() >= 0
	}
	return strings.Join(terms, " - "), value.Sign() >= 0
}

// styled writes a number as a percentage if the given literal is one.
func styled(value *big.Rat, like *syntax.Expr) string {
	if strings.HasSuffix(like.Text, "%") {
		return number.Percent(value)
	}
	return number.Exact(value)
}
