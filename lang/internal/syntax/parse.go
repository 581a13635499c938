// Package syntax parses source text into a tree, and recovers from errors.
//
// participle holds the grammar of statements: the header of a declaration or a state, a transition,
// a clause. It cannot recover, so it is given one statement at a time, which ends at the next brace
// or keyword, and the blocks are put together here. An error then costs one statement at most.
//
// Where a statement fails on a near miss, such as `and` for &, the token is given the kind that was
// meant and the statement is parsed again. Such guesses are made only after an error, so they never
// touch a sound file. What cannot be read at all leaves its names in [File.Unread], and the checker
// reports nothing that those could explain.
package syntax

import (
	"errors"
	"slices"

	"github.com/alecthomas/participle/v2"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

type parser struct {
	*File
	list *report.List
	// faults has the offsets of the scanner's errors.
	faults []int32
	// overlong is set while a statement that the scanner cut short has not been reported.
	overlong bool
	// pos is the next token.
	pos     int
	context Context
	// decl and state are the latest of their kinds, which may be closed.
	decl  *Decl
	state *State
	// unbalanced is set once decl has had an error about braces, which makes more of them follow.
	unbalanced bool
	// blamed is a token that has been reported, so a statement that starts there is not.
	blamed int
	// reparsed counts the tokens that were parsed again after a near miss.
	reparsed int
	shapes   map[string]shape
}

// Parse returns the tree of a file, however broken it is.
func Parse(src *source.File, list *report.List) *File {
	if rejectForeign(src, list) {
		return Unreadable(src)
	}
	p := newParser(src, list)
	const tokensPerStatement = 4
	p.Statements = make([]Statement, 0, len(p.Tokens)/tokensPerStatement)
	for p.kind(p.pos) != scan.EOF && !list.Full() {
		p.statement()
	}
	p.Truncated = p.Truncated || list.Full()
	if p.overlong && len(p.Statements) > 0 {
		p.errorf(report.LimitExceeded, p.Statements[len(p.Statements)-1].First,
			"this statement has more than the limit of %s names, numbers and symbols", limit.Text(limit.StatementTokens))
	}
	p.closeDecl()
	return p.File
}

// Unreadable returns the tree of a file that is not parsed at all.
func Unreadable(src *source.File) *File {
	return &File{Source: src, Tokens: []scan.Token{{Kind: scan.EOF}}, Truncated: true}
}

func newParser(src *source.File, list *report.List) *parser {
	result := scan.Scan(src, list)
	file := &File{
		Source: src, Tokens: result.Tokens, Comments: result.Comments, Truncated: result.Truncated,
		Unread: map[string]bool{},
	}
	return &parser{
		File: file, list: list, faults: result.Faults, overlong: result.Overlong, blamed: -1, shapes: map[string]shape{},
	}
}

func (p *parser) kind(token int) scan.Kind { return p.Tokens[min(token, len(p.Tokens)-1)].Kind }

// errorf reports an error at a token of the current declaration.
func (p *parser) errorf(code report.Code, token int, format string, args ...any) *report.Entry {
	if p.decl != nil {
		p.decl.Broken = true
	}
	return p.list.Errorf(code, p.Span(At(token)), format, args...)
}

// statement parses at least one token.
func (p *parser) statement() {
	p.mendStart()
	switch kind := p.kind(p.pos); {
	case kind.StartsDeclaration():
		p.closeDecl()
		p.declaration(kind)
	case kind == scan.RBrace:
		p.closeBrace()
	case kind.StartsState() && p.enter(InBody):
		p.stateHeader()
	case kind.StartsClause() && p.enter(InTask):
		p.clause()
	case kind == scan.Name && (p.context == InState || p.kind(p.pos+1) == scan.Arrow) && p.enter(InState):
		p.transition()
	default:
		p.skipStray()
	}
}

// take records the tokens up to end as a statement of the current declaration.
func (p *parser) take(kind scan.Kind, end int) Range {
	r := Range{p.pos, end - 1}
	p.Statements = append(p.Statements, Statement{Range: r, Kind: kind, Context: p.context, Decl: p.decl})
	if p.decl != nil {
		p.decl.Last = r.Last
	}
	if p.context == InState {
		p.state.Last = r.Last
	}
	p.pos = end
	return r
}

// statementEnd returns the token that the statement at pos cannot reach beyond.
func (p *parser) statementEnd(kind scan.Kind) int {
	end := p.pos + 1
	for kind == scan.State && p.kind(end-1) != scan.State && p.kind(end).StartsState() {
		end++
	}
	inBody := kind == scan.Arrow || kind == scan.State
	for !p.kind(end).Separates() && (!inBody || !p.startsTransition(end)) {
		end++
	}
	return end
}

// startsTransition reports whether a token stands where an action would, with an arrow after it.
func (p *parser) startsTransition(token int) bool {
	before := p.kind(token - 1)
	return p.kind(token+1) == scan.Arrow && (p.Tokens[token].StartsLine || before.EndsOperand() || before == scan.Dropped)
}

// parse reads the statement at pos, and reports whether the node is whole.
func parse[T any](p *parser, rule *participle.Parser[T], kind scan.Kind) (*T, Range, bool) {
	for {
		end := p.statementEnd(kind)
		node, stop, err := applyCached(p, rule, end)
		if err == nil && stop == end {
			return node, p.take(kind, end), true
		}
		cursor := CursorBefore(p.File, kind, p.pos, stop)
		switch {
		case errors.Is(err, errTooDeep):
			p.overlong = false
			p.errorf(report.LimitExceeded, stop-1, "this is nested more deeply than the limit of %s levels",
				limit.Text(limit.Nesting))
		case p.reparsed < limit.StatementTokens && p.mend(cursor, stop):
			p.reparsed += end - p.pos
			continue
		case err == nil && (p.Tokens[stop].StartsLine && p.kind(stop) == scan.Name || p.misspeltKeyword(stop) != scan.EOF):
			// The statement is whole, and the fault lies with the next one.
			return node, p.take(kind, stop), true
		default:
			p.unexpected(cursor, stop)
		}
		p.decl.Broken = true
		inValue := (kind == scan.Const || kind == scan.Formula) && cursor.dialect() != 0
		p.leaveUnread(Range{p.pos, end - 1}, !inValue && p.context != InTask)
		return node, p.take(kind, end), false
	}
}

func (p *parser) leaveUnread(r Range, mayDeclare bool) {
	for token := r.First; token <= r.Last; token++ {
		if kind := p.kind(token); kind == scan.Name || kind == scan.Invalid {
			name := p.NameAt(token).Text
			p.Unread[name] = p.Unread[name] || mayDeclare
		}
	}
}

func (p *parser) declaration(kind scan.Kind) {
	d := &Decl{File: p.File, Kind: kind, Range: At(p.pos)}
	p.Decls = append(p.Decls, d)
	p.decl, p.state, p.unbalanced = d, nil, false
	whole, body := false, InFile
	switch kind {
	case scan.Import:
		var header *Import
		header, _, whole = parse(p, importRule, kind)
		d.Name = header.Path
		whole = whole && p.checkQuoted(d.Name)
	case scan.Const:
		d.Const, _, whole = parse(p, constRule, kind)
		d.Name = d.Const.Name
	case scan.Formula:
		d.Formula, _, whole = parse(p, formulaRule, kind)
		d.Name = d.Formula.Name
	case scan.Template:
		d.Template, _, whole = parse(p, templateRule, kind)
		d.Name, body = d.Template.Name, InBody
	case scan.Service:
		d.Service, _, whole = parse(p, serviceRule, kind)
		if d.Name = d.Service.Name; d.Service.Template == (Name{}) {
			body = InBody
		}
	default:
		d.Task, _, whole = parse(p, taskRule, kind)
		d.Name, body = d.Task.Name, InTask
	}
	d.Partial = !whole
	if body != InFile {
		p.openBlock(body)
	}
}

func (p *parser) stateHeader() {
	header, r, whole := parse(p, stateRule, scan.State)
	p.state = &State{StateHeader: *header, Range: r}
	p.decl.Gaps = p.decl.Gaps || !whole
	p.decl.States = append(p.decl.States, p.state)
	if p.kind(p.pos) == scan.LBrace {
		p.state.Open, p.context = p.pos, InState
		p.take(scan.LBrace, p.pos+1)
	}
}

func (p *parser) transition() {
	transition, r, whole := parse(p, transitionRule, scan.Arrow)
	if !whole {
		p.decl.Gaps = true
		return
	}
	transition.Range = r
	p.state.Transitions = append(p.state.Transitions, transition)
}

func (p *parser) clause() {
	if clause, r, whole := parse(p, clauseRule, p.kind(p.pos)); whole {
		clause.Range = r
		p.decl.Clauses = append(p.decl.Clauses, clause)
	}
}

// closeDecl ends the current declaration, before the next one or the end of the file.
func (p *parser) closeDecl() {
	if p.decl == nil {
		return
	}
	if p.context != InFile {
		p.missingClose()
		p.context = InFile
	}
	span := p.Span(p.decl.Range)
	if i, _ := slices.BinarySearch(p.faults, int32(span.Start)); i < len(p.faults) && int(p.faults[i]) < span.End {
		p.decl.Broken = true
	}
	// A file that was cut short may have cut this declaration too.
	if p.Truncated && (p.kind(p.pos) == scan.EOF || p.list.Full()) {
		p.decl.Broken = true
	}
}

// ParseArithmetic parses a whole text as a number expression. After an error it returns a nil Expr.
func ParseArithmetic(src *source.File, list *report.List) (*File, *Expr) {
	before := list.Errors()
	p := newParser(src, list)
	end := len(p.Tokens) - 1
	lex, err := upgrade(p.File, 0, end)
	if err != nil {
		return p.File, nil
	}
	e, err := parseExpr(lex, numbers)
	if err != nil || !lex.Peek().EOF() || p.Truncated || list.Errors() > before {
		return p.File, nil
	}
	return p.File, e
}
