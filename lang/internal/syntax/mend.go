package syntax

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/spell"
)

// operatorWords are what people write for operators, in lower case.
var operatorWords = map[string]scan.Kind{
	"not": scan.Not, "and": scan.And, "or": scan.Or, "implies": scan.Arrow, "iff": scan.Iff,
	"next": scan.Next, "weak_next": scan.WeakNext, "eventually": scan.Eventually, "finally": scan.Eventually,
	"always": scan.Always, "globally": scan.Always,
	"until": scan.Until, "weak_until": scan.WeakUntil, "unless": scan.WeakUntil, "release": scan.Release,
	"x": scan.Next, "wx": scan.WeakNext, "f": scan.Eventually, "g": scan.Always,
	"u": scan.Until, "w": scan.WeakUntil, "r": scan.Release,
}

// PrefixOperator returns the prefix operator that a word such as "eventually" stands for.
func PrefixOperator(word string) (scan.Kind, bool) {
	kind := operatorWords[strings.ToLower(word)]
	return kind, formulas.isPrefix(kind)
}

// SplitOperators takes the letters X, F and G off the front of a word such as GFwork, and returns
// them with spaces between, and the rest.
func SplitOperators(word string) (operators, rest string) {
	rest = strings.TrimLeft(word, "XFG")
	return strings.Join(strings.Split(word[:len(word)-len(rest)], ""), " "), rest
}

// mendStart reads the first token of a statement as what it was meant to be.
func (p *parser) mendStart() {
	if p.isReserved(p.pos) && p.kind(p.pos+1) == scan.Arrow && p.context == InState {
		p.takeAsName(p.pos)
	} else if kind := p.misspeltKeyword(p.pos); kind != scan.EOF {
		p.respell(p.pos, kind)
	}
}

// misspeltKeyword returns the keyword that a name at the start of a statement was meant to be, or EOF.
func (p *parser) misspeltKeyword(token int) scan.Kind {
	next := p.kind(token + 1)
	if p.kind(token) != scan.Name || p.Tokens[token+1].StartsLine ||
		!formulas.startsOperand(next) && !next.StartsState() && next != scan.Cost {
		return scan.EOF
	}
	words := p.context.Starters()
	if p.context == InState {
		words = InBody.Starters()
	}
	word, _ := spell.Nearest(p.Text(token), words)
	kind, _ := scan.Keyword(word)
	// Prose at the top of a file has words such as "the ask", with nothing of a declaration after them.
	if after := p.kind(token + 2); kind.StartsDeclaration() && kind != scan.Import && !slices.Contains(
		[]scan.Kind{scan.LBrace, scan.LParen, scan.LBracket, scan.Assign, scan.Using}, after) {
		return scan.EOF
	}
	return kind
}

// mend reports a near miss at the token where a statement stopped, and changes the tokens to what
// was meant. It reports whether it did.
func (p *parser) mend(c *Cursor, token int) bool {
	return p.mendDecimalComma(token) || p.mendReserved(c, token) || p.mendOperator(c, token) ||
		p.mendWord(c, token) || p.mendSymbol(c, token)
}

// respell reports a token that should be of another kind, and makes it so.
func (p *parser) respell(token int, kind scan.Kind) {
	entry := p.list.Errorf(report.Misspelling, p.Span(At(token)), "write `%s` instead of %s", kind, p.show(token))
	if strings.EqualFold(p.Text(token), kind.String()) {
		entry.Message += "; case matters"
	}
	entry.Replace(scan.SetApart(entry.Span, kind.String()))
	p.Tokens[token].Kind = kind
	p.fault(token)
}

// fault marks the declaration that a token turns out to be part of as broken.
func (p *parser) fault(token int) {
	offset := p.Tokens[token].Start
	i, _ := slices.BinarySearch(p.faults, offset)
	p.faults = slices.Insert(p.faults, i, offset)
}

func (p *parser) isReserved(token int) bool {
	kind, reserved := scan.Keyword(p.Text(token))
	return reserved && kind == p.kind(token)
}

func (p *parser) takeAsName(token int) {
	quoted := scan.InQuotes(p.Text(token))
	p.errorf(report.ReservedWord, token, "%s is a reserved word; as a name it is written %s", p.show(token), quoted).
		Replace(quoted)
	p.Tokens[token].Kind = scan.Name
}

// mendReserved takes a reserved word for a name, unless what follows shows that it is meant as the
// keyword and the name is missing.
func (p *parser) mendReserved(c *Cursor, token int) bool {
	if !c.WantsName() || !p.isReserved(token) || p.Tokens[token].StartsLine && p.kind(token).Separates() {
		return false
	}
	kind, next := p.kind(token), p.kind(token+1)
	asKeyword := next != scan.LParen && (numbers|formulas).startsOperand(next) && next != scan.Minus &&
		!p.startsTransition(token+1) || kind.StartsState() && next.StartsState() ||
		kind == scan.Require && next == scan.LParen && c.Role() != Declared
	if asKeyword && !p.Tokens[token+1].StartsLine {
		return false
	}
	p.takeAsName(token)
	return true
}

// mendDecimalComma joins the parts of a number such as 0,5.
func (p *parser) mendDecimalComma(token int) bool {
	if p.kind(token) != scan.Comma || p.kind(token-1) != scan.Number || p.kind(token+1) != scan.Number {
		return false
	}
	span := p.Span(Range{token - 1, token + 1})
	whole, fraction := p.Text(token-1), p.Text(token+1)
	if span.Text() != whole+","+fraction {
		return false
	}
	entry := p.errorf(report.InvalidNumber, token, "")
	entry.Span = span
	const group = 3
	grouped := len(whole) <= group && whole[0] != '0' && len(strings.Split(fraction, ".")[0]) == group
	var readings []string
	if !strings.Contains(span.Text(), ".") {
		readings = append(readings, whole+"."+fraction)
	}
	if grouped {
		readings = append(readings, whole+fraction)
	}
	entry.Message = "a number has a decimal point and no commas"
	if len(readings) > 0 {
		entry.Message += ": write " + report.Either(showAll(readings))
	}
	for _, reading := range readings {
		entry.Replace(reading)
	}
	p.Tokens[token-1].Kind, p.Tokens[token].Kind, p.Tokens[token+1].Kind = scan.BadNumber, scan.Dropped, scan.Dropped
	return true
}

// mendOperator reads a word such as `and` or `eventually` as its operator.
func (p *parser) mendOperator(c *Cursor, token int) bool {
	if c.dialect()&formulas == 0 || c.operand {
		return false
	}
	if kind := operatorWords[strings.ToLower(p.Text(token))]; p.kind(token) == scan.Name && formulas.isInfix(kind) {
		p.respell(token, kind)
		return true
	}
	kind, ok := PrefixOperator(p.Text(c.previous))
	if !ok || p.kind(c.previous) != scan.Name || !formulas.startsOperand(p.kind(token)) {
		return false
	}
	p.respell(c.previous, kind)
	return true
}

// mendWord reads a name as the keyword that it is a misspelling of.
func (p *parser) mendWord(c *Cursor, token int) bool {
	if p.kind(token) != scan.Name || p.Tokens[token].StartsLine && c.Complete() {
		return false
	}
	word, ok := spell.Nearest(p.Text(token), slices.DeleteFunc(c.Words(), func(w string) bool { return !scan.IsWord(w) }))
	if !ok {
		return false
	}
	if kind, reserved := scan.Keyword(word); reserved {
		p.respell(token, kind)
		return true
	}
	// The other words are told apart by their text, which cannot be changed.
	p.errorf(report.Misspelling, token, "write `%s` instead of %s", word, p.show(token)).Replace(word)
	p.blamed = p.pos
	return false
}

// mendSymbol mends a symbol that stands for another, and drops a comma that has no use.
func (p *parser) mendSymbol(c *Cursor, token int) bool {
	words := c.Words()
	switch kind := p.kind(token); {
	case kind == scan.Assign && slices.Contains(words, "=="):
		p.respell(token, scan.Equal)
	case (kind == scan.Equal || kind == scan.Colon) && slices.Contains(words, "=") && !c.Complete():
		p.respell(token, scan.Assign)
	case kind == scan.Comma && c.Complete() && (p.kind(token+1).Separates() || p.kind(token+2) == scan.Arrow):
		p.drop(token)
	case kind == scan.Comma && slices.Contains(words, "|") && p.kind(token+1) == scan.Name:
		p.respell(token, scan.Or)
	case kind == scan.Comma && slices.Contains(words, "cost") && p.kind(token+1) == scan.Cost,
		(kind == scan.Colon || kind == scan.Assign) && p.kind(c.previous) == scan.Cost && c.operand:
		p.drop(token)
	case kind == scan.LBracket && p.kind(token+1) == scan.RBracket && c.Fits(scan.Always):
		p.Tokens[token].End, p.Tokens[token+1].Start = p.Tokens[token+1].End, p.Tokens[token+1].End
		p.Tokens[token+1].Kind = scan.Dropped
		p.respell(token, scan.Always)
	default:
		return false
	}
	return true
}

func (p *parser) drop(token int) {
	entry := p.errorf(report.Misspelling, token, "no %s is needed here", p.show(token))
	entry.Replace(scan.SetApart(entry.Span, ""))
	p.Tokens[token].Kind = scan.Dropped
}
