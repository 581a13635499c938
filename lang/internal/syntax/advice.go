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
	case token.Kind == scan.Less && role == AsObjective:
		entry.Notef(source.Span{}, "a limit is written with `<=`")
	case afterName && !token.StartsLine && (token.Kind == scan.Name || token.Kind == scan.Minus || token.Kind == scan.Number):
		entry.Notef(source.Span{}, NeedsQuotes)
	}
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
