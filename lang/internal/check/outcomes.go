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

// weights are the numbers of a transition.
type weights struct {
	cost    *big.Rat
	amounts []model.Amount
	// probabilities has one for each outcome that is written, or is nil if they have none.
	probabilities []*big.Rat
	// sound tells whether all are known and free of errors.
	sound bool
}

func unlabelled(outcome *syntax.Outcome) bool { return outcome.Probability.Term == nil }

func labelled(outcome *syntax.Outcome) bool { return !unlabelled(outcome) }

// checkLabels reports a transition in which some outcomes have a probability and some do not.
func (s *site) checkLabels(t *syntax.Transition) bool {
	i := slices.IndexFunc(t.Outcomes, unlabelled)
	if i < 0 || !slices.ContainsFunc(t.Outcomes, labelled) {
		return true
	}
	outcome := t.Outcomes[i]
	entry := s.errorf(report.MixedOutcomes, outcome.Target.Range(),
		"the outcome %s has no probability, though another has one; give one to all of them or to none", show(outcome.Target.Text))
	if entry.Code == "" || slices.ContainsFunc(t.Outcomes[i+1:], unlabelled) {
		return false
	}
	if rest, ok := s.remainder(t, i); ok {
		entry.Fix("Give "+show(outcome.Target.Text)+" the remaining probability",
			report.Insert(s.file.Source, s.file.Span(outcome.Range).End, ": "+rest))
	}
	return false
}

func (s *site) weigh(t *syntax.Transition) *weights {
	w := &weights{cost: one, sound: true}
	if t.Cost.Term != nil {
		w.cost = s.amount(model.Cost, t.Cost.Term)
	}
	listed := map[string]bool{model.Cost: t.Cost.Term != nil}
	for _, a := range t.Amounts {
		measure, amount := a.Measure.Text, s.amount(a.Measure.Text, a.Value.Term)
		switch {
		case listed[measure]:
			s.errorf(report.DuplicateName, a.Measure.Range(), "this transition already has an amount of %s", show(measure))
			amount = nil
		case measure == model.Cost:
			w.cost = amount
		default:
			w.amounts = append(w.amounts, model.Amount{Measure: measure, Value: amount})
		}
		listed[measure], w.sound = true, w.sound && amount != nil
	}
	if slices.ContainsFunc(t.Outcomes, labelled) {
		w.probabilities = make([]*big.Rat, len(t.Outcomes))
		sum := s.probabilities(w.probabilities, t)
		if sum.kind == unknown || (sum.kind != wholeValue || sum.whole != 1) && !s.rescale(w.probabilities, t, sum.rat()) {
			w.sound = false
		}
	}
	w.sound = w.sound && w.cost != nil
	s.failed = s.failed || !w.sound
	return w
}

func (s *site) amount(measure string, t *syntax.Term) *big.Rat {
	v := s.evaluate(t)
	amount := s.asNumber(v, t.Range).rat()
	if amount == nil || amount.Sign() >= 0 {
		return amount
	}
	what := "a cost"
	if measure != model.Cost {
		what = "an amount of " + show(measure)
	}
	if v.kind == cellValue {
		s.cellErrorf(v, t.Range, "%s must be 0 or more, not %s", what, number.Brief(amount))
	} else {
		s.noteCells(s.errorf(report.NegativeCost, t.Range, "%s must be 0 or more, not %s", what, number.Brief(amount)), t.Range)
	}
	return nil
}

// probabilities evaluates those of the outcomes, and returns their sum if all are known and sound.
func (s *site) probabilities(list []*big.Rat, t *syntax.Transition) value {
	var sum value
	var wrong []int
	for i, outcome := range t.Outcomes {
		var p value
		if labelled(outcome) {
			p = s.number(outcome.Probability.Term)
		}
		list[i] = p.rat()
		if r := list[i]; r != nil && (r.Sign() < 0 || r.Num().Cmp(r.Denom()) > 0) {
			wrong, p = append(wrong, i), value{}
		}
		if i == 0 {
			sum = p
		} else {
			sum = s.bounded(arithmetic(scan.Plus, false, sum, p), outcomesRange(t))
		}
	}
	// One bad cell, argument or value spoils both p and 1 - p, so only the likelier cause is reported.
	if len(wrong) > 1 && (s.instance != nil || s.values != nil || len(s.bound) > 0) {
		plain := slices.IndexFunc(wrong, func(i int) bool { return t.Outcomes[i].Probability.Term.IsPath() })
		wrong = wrong[max(plain, 0):][:1]
	}
	for _, i := range wrong {
		s.outOfRange(t.Outcomes[i], list[i])
	}
	return sum
}

func (s *site) outOfRange(outcome *syntax.Outcome, p *big.Rat) {
	const message = "the probability of %s must be between 0 and 1, not %s"
	t := outcome.Probability.Term
	isPercentage := p.Sign() > 0 && p.Cmp(big.NewRat(100, 1)) <= 0
	if v := s.quiet().evaluate(t); v.kind == cellValue {
		hint := ""
		if isPercentage && !strings.HasSuffix(v.text(), "%") {
			hint = "; a percentage needs its `%`"
		}
		s.cellErrorf(v, t.Range, message+"%s", show(outcome.Target.Text), number.Brief(p), hint)
		return
	}
	entry := s.errorf(report.ProbabilityRange, t.Range, message, show(outcome.Target.Text), number.Brief(p))
	s.noteCells(entry, t.Range)
	if t.Op == scan.Number && !strings.HasSuffix(t.Atom.Text, "%") && p.IsInt() && isPercentage {
		entry.Suggest(t.Atom.Text + "%")
	}
}

func outcomesRange(t *syntax.Transition) syntax.Range {
	return syntax.Range{First: t.Outcomes[0].First, Last: t.Outcomes[len(t.Outcomes)-1].Last}
}

// rescale reports a sum that is not 1, and scales it to 1 if it is near enough.
func (s *site) rescale(list []*big.Rat, t *syntax.Transition, sum *big.Rat) bool {
	r, gap := outcomesRange(t), new(big.Rat).Sub(sum, one)
	near := gap.Abs(gap).Cmp(tolerance) <= 0
	var entry *report.Entry
	if near {
		entry = s.warnf(report.SumScaled, r, "the probabilities sum to %s, and are scaled to sum to 1", number.Brief(sum))
	} else {
		entry = s.errorf(report.ProbabilitySum, r, "the probabilities sum to %s, not 1", number.Brief(sum))
	}
	if sum.Sign() > 0 {
		for i := range list {
			list[i] = new(big.Rat).Quo(list[i], sum)
		}
	}
	if s.noteCells(entry, r).Code != "" && s.instance == nil {
		s.offerSumFixes(entry, t, list, sum)
	}
	return near
}

// offerSumFixes offers to change one probability, or to scale them all.
func (s *site) offerSumFixes(entry *report.Entry, t *syntax.Transition, scaled []*big.Rat, sum *big.Rat) {
	var edits []diag.Edit
	last, alike := len(t.Outcomes)-1, true
	for i, outcome := range t.Outcomes {
		if p := outcome.Probability.Term; p.Op == scan.Number {
			edits = append(edits, diag.Edit{Span: s.file.Span(p.Range), Text: styled(scaled[i], p)})
			last, alike = i, alike && p.Atom.Text == t.Outcomes[0].Probability.Term.Atom.Text
		}
	}
	if rest, ok := s.remainder(t, last); ok {
		outcome := t.Outcomes[last]
		entry.Fix("Make the probabilities sum to 1: give "+show(outcome.Target.Text)+" "+report.Show(rest),
			diag.Edit{Span: s.file.Span(outcome.Probability.Term.Range), Text: rest})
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
	rest, terms, literal := new(big.Rat).Set(one), []string{"1"}, true
	var style *syntax.Term
	for i, outcome := range t.Outcomes {
		if i == except {
			continue
		}
		style = outcome.Probability.Term
		if p := s.quiet().number(style).rat(); p != nil && number.Fits(rest) {
			rest.Sub(rest, p)
		}
		text := s.file.Span(style.Range).Text()
		if style.Op == scan.Plus {
			text = "(" + text + ")"
		}
		terms, literal = append(terms, text), literal && style.Op == scan.Number
	}
	if literal && style != nil {
		return styled(rest, style), rest.Sign() >= 0
	}
	return strings.Join(terms, " - "), rest.Sign() >= 0
}

// styled writes a number as a percentage if the given literal is one.
func styled(r *big.Rat, like *syntax.Term) string {
	if strings.HasSuffix(like.Atom.Text, "%") {
		return number.Percent(r)
	}
	return number.Exact(r)
}
