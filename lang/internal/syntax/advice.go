package syntax

import (
	"slices"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

const past = " is a past operator, and formulas here look only forward; "

// foreignOperators are those of other tools, with what to write here.
var foreignOperators = map[string]string{
	"O": "`O`" + past + "write `G(b -> O a)` as `precedence(a, b)`",
	"H": "`H`" + past + "write `G(b -> H !a)` as `not_succession(a, b)`",
	"Y": "`Y`" + past + "write `G(b -> Y a)` as `chain_precedence(a, b)`",
	"Z": "`Z`" + past + "write `G(b -> Z a)` as `G(X b -> a)`",
	"S": "`S`" + past + "write `G(b -> !c S a)` as `precedence(a, b) & G(c -> !b W a)`",
	"N": "`N` is another tool's weak next; write `WX`",
	"M": "there is no strong release `M`; write `a M b` as `b U (a & b)`",

	"xor": xor, "XOR": xor,
}

const xor = "there is no `xor`; write `a xor b` as `!(a <-> b)`, or use `exclusive_choice(a, b)` for one of two actions"

// ExplainForeign rewords an error about a word that is another tool's operator, and reports whether
// it is one.
func ExplainForeign(entry *report.Entry, word source.Span) bool {
	message, ok := foreignOperators[word.Text()]
	if !ok {
		return false
	}
	entry.Message, entry.Span, entry.Notes, entry.Fixes = message, word, nil, nil
	if word.Text() == "N" {
		entry.Replace(scan.WeakNext.String())
	}
	return true
}

// BoundedOperator is the error for a temporal operator with a bound in brackets.
func BoundedOperator(operator scan.Kind) string {
	const start = " takes no bound in brackets; "
	switch operator {
	case scan.Next, scan.WeakNext:
		return report.Show(operator.String()) + start + "write `X[2] a` as `X X a`"
	case scan.Always:
		return "`G`" + start + "write `G[0:2] a` as `a & WX(a & WX a)`"
	}
	return report.Show(operator.String()) + start + "write `F[0:2] a` as `a | X(a | X a)`, or set a deadline with `limit`"
}

// NeedsQuotes is the note on a name that was written as several tokens.
const NeedsQuotes = "a name with spaces or hyphens needs double quotes"

// advise names the likely cause of an unexpected token.
func (r *repairer) advise(entry *report.Entry, previous int) {
	token, role := r.Tokens[r.pos], r.state.role()
	afterName := r.Tokens[previous].Kind == scan.Name && !r.Tokens[previous].Has(scan.Contextual)
	inFormula := role == AsFormula || role == AsArgument
	operators, rest := SplitOperators(r.Text(previous))
	written := r.Tokens[r.state.start:r.pos]
	switch bounded := r.boundedOperator(); {
	case bounded >= 0:
		entry.Span, entry.Message = r.Span(Range{bounded, bounded + 1}), BoundedOperator(r.Tokens[bounded].Kind)
	case misplaced[r.Text(r.pos)] == noMaximum:
		entry.Notef(source.Span{}, noMaximum)
	case inFormula && (ExplainForeign(entry, r.Span(At(r.pos))) || ExplainForeign(entry, r.Span(At(previous)))):
	case inFormula && afterName && rest == "":
		entry.Fix("Change to "+report.Show(operators), diag.Edit{Span: r.Span(At(previous)), Text: operators}).
			Notef(source.Span{}, "operators are set apart by spaces")
	case token.Kind == scan.Cost && role == AsOffer && r.state.brackets > 0,
		(token.Kind == scan.Or || token.Kind == scan.Colon) && hasKind(written, scan.Arrow) && hasKind(written, scan.Cost):
		entry.Message = "a cost belongs to the whole transition, after its last outcome"
		entry.Notef(source.Span{}, "to charge for one outcome, let it lead to a state whose only action has that cost")
	case role == AsMeasure && afterName:
		entry.Notef(source.Span{}, "the verdicts are `realizable`, `almost_sure`, `possible` and `impossible`")
	case role == AsPath:
		entry.Message = needsQuotes
	case r.habit(role, written) != "":
		entry.Notef(source.Span{}, "%s", r.habit(role, written))
	case afterName && !token.StartsLine && (token.Kind == scan.Name || token.Kind == scan.Minus || token.Kind == scan.Number):
		entry.Notef(source.Span{}, NeedsQuotes)
	}
}

// habit words the right form of what is often written otherwise, or returns nothing.
func (r *repairer) habit(role Role, written []scan.Token) string {
	token, text := r.Tokens[r.pos], r.Text(r.pos)
	afterOutcomes := hasKind(written, scan.Arrow) && r.state.fits(scan.Comma) && r.state.complete()
	switch first := r.Text(int(r.state.start)); {
	case role == AsObjective && token.Kind.IsComparison():
		return "a limit is a greatest total, written with `<=`"
	case afterOutcomes && (text == "when" || text == "if"):
		return "a guard comes before the arrow, as in `work when x > 0 -> idle`"
	case afterOutcomes && token.Kind == scan.Name:
		return "a measure has a comma before it, as in `cost 2, time 30`"
	case role == AsVariable:
		return "an update gives the new value, as in `idle(x = x + 1)`"
	case first == "var" && r.Tokens[r.state.start].Has(scan.Contextual):
		return "a variable is a whole number with a range and a first value, as in `var x: 0..3 = 0`"
	case first == "var" && len(written) == 1:
		return misplaced[first]
	case r.Text(r.previous(r.pos)) == "for" && role == AsFormula:
		return "inside a formula, write `all(i in 1..n: …)` or `any(i in 1..n: …)`"
	}
	return ""
}

const noMaximum = "the greatest probability is always sought; to get more of something else, `minimize` what is lost, or set a `worth`"

// misplaced has advice on words that start no statement where they stand.
var misplaced = map[string]string{
	"for":      "a loop stands in a state or a task; for many services declare a family, and for many states a variable",
	"var":      "a variable is declared in a service, beside its states",
	"maximize": noMaximum, "maximise": noMaximum,
}

func hasKind(tokens []scan.Token, kind scan.Kind) bool {
	return slices.ContainsFunc(tokens, func(t scan.Token) bool { return t.Kind == kind })
}

// boundedOperator returns a temporal operator with a bracket shortly before the token, or -1.
func (r *repairer) boundedOperator() int {
	const longest = 7
	for token := r.pos - 2; token >= max(r.pos-longest, int(r.state.start)); token-- {
		kind := r.Tokens[token].Kind
		if (kind.IsTemporalPrefix() || Level(kind) == untilLevel) && r.Tokens[token+1].Kind == scan.LBracket {
			return token
		}
	}
	return -1
}
