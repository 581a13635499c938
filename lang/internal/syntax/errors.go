package syntax

import (
	"regexp"
	"slices"
	"strings"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

var roleWords = map[Role]string{
	Declared: "a name", Parameter: "a parameter", Path: "a file's path in double quotes", Offered: "an action",
	Target: "a state", Instantiated: "a template", Used: "a service", Ignored: "an action",
	NumberOperand: "a number", FormulaOperand: "a formula", Argument: "an argument",
}

// show names a token in a message.
func (p *parser) show(token int) string {
	if p.kind(token) == scan.EOF {
		return "the end of the file"
	}
	return report.Show(p.Text(token))
}

func showAll(words []string) []string {
	shown := make([]string, len(words))
	for i, word := range words {
		shown[i] = report.Show(word)
	}
	return shown
}

// explained reports whether an earlier error accounts for a token's being out of place.
func (p *parser) explained(token int) bool {
	return p.kind(token) == scan.Invalid || p.kind(token) == scan.EOF && p.Truncated || p.pos == p.blamed
}

// unexpected reports the token at which a statement cannot go on.
func (p *parser) unexpected(c *Cursor, token int) {
	if p.explained(token) {
		return
	}
	if !p.Tokens[token].StartsLine {
		p.blamed = token
	}
	var wanted []string
	if c.WantsName() {
		wanted = append(wanted, roleWords[c.Role()])
	} else if c.dialect() != 0 {
		wanted = append(wanted, "an operator")
	}
	if wanted = append(wanted, showAll(c.Words())...); len(wanted) == 0 {
		wanted = []string{"nothing more"}
	}
	// What is missing at the end of a line is best shown there, not on the line that follows.
	at := token
	if p.Tokens[token].StartsLine && !c.Complete() || p.kind(token) == scan.EOF {
		at = c.previous
	}
	entry := p.errorf(report.Syntax, at, "expected %s after %s, but found %s",
		report.Either(wanted), p.show(c.previous), p.show(token))
	if top := len(c.parens) - 1; top >= 0 && !c.operand && p.kind(token).Separates() {
		entry.Notef(p.Span(At(c.parens[top].token)), "this `(` is never closed").
			Fix("Insert `)`", report.Insert(p.Source, p.Span(At(c.previous)).End, strings.Repeat(")", top+1)))
	}
	p.advise(entry, c, token)
}

// advise adds a note on the likely cause of an unexpected token.
func (p *parser) advise(entry *report.Entry, c *Cursor, token int) {
	kind, afterName := p.kind(token), p.kind(c.previous) == scan.Name
	operators, rest := SplitOperators(p.Text(c.previous))
	switch {
	case afterName && rest == "" && c.Role() == FormulaOperand:
		entry.Fix("Change to "+report.Show(operators), diag.Edit{Span: p.Span(At(c.previous)), Text: operators}).
			Notef(source.Span{}, "operators are set apart by spaces")
	case afterName && kind == scan.LBracket && slices.Contains(c.Words(), "{"):
		entry.Notef(source.Span{}, "an array's name means all its members; one member is written in quotes, as in \"press[1]\"")
	case afterName && !p.Tokens[token].StartsLine && (kind == scan.Name || kind == scan.Minus || kind == scan.Number):
		entry.Notef(source.Span{}, "a name with spaces or hyphens needs double quotes")
	case kind == scan.Number && c.Role() == FormulaOperand:
		entry.Notef(source.Span{}, "a formula is made of actions; to count them, use at_least, at_most or exactly")
	}
}

// stray reports a token that starts no statement of the current block.
func (p *parser) stray() {
	if p.explained(p.pos) {
		return
	}
	wanted := map[Context]string{
		InFile:  "a declaration (" + report.Either(showAll(InFile.Starters())) + ")",
		InBody:  "`state` or `}`",
		InState: "a transition such as `work -> idle`, or `}`",
		InTask:  "`require`, `ignore`, `expect` or `}`",
	}[p.context]
	p.errorf(report.Syntax, p.pos, "expected %s, but found %s", wanted, p.show(p.pos))
}

// checkQuoted reports whether an import's path is in quotes, as it must be.
func (p *parser) checkQuoted(path Name) bool {
	if !scan.IsWord(p.Text(path.Token)) {
		return true
	}
	p.errorf(report.Syntax, path.Token, "the path of an import needs double quotes").Replace(scan.InQuotes(path.Text))
	return false
}

// shader matches the start of a GLSL compute shader, which has the same file extension. No
// specification can start that way.
var shader = regexp.MustCompile(`\A(?:\s|//[^\r\n]*[\r\n]|/\*(?:[^*]|\*+[^*/])*\*+/)*` +
	`(#[ \t]*version[ \t]+\d{3}\b|#extension[ \t]+GL_|layout\s*\(|void\s+main\s*\()`)

// rejectForeign reports a file in another language with a single error.
func rejectForeign(src *source.File, list *report.List) bool {
	const head = 16 << 10
	match := shader.FindStringSubmatchIndex(src.Text[:min(len(src.Text), head)])
	if match != nil {
		list.Errorf(report.NotASpec, source.Span{File: src, Start: match[2], End: match[3]},
			"this looks like a GLSL compute shader, which also ends in .comp, not like a specification of services")
	}
	return match != nil
}
