package syntax

import (
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
)

// Starters returns the keywords that may start a statement in the context.
func (c Context) Starters() []string {
	var words []string
	for kind := range scan.KindCount {
		if c == InFile && kind.StartsDeclaration() || c == InBody && kind.StartsState() ||
			c == InTask && kind.StartsClause() {
			words = append(words, kind.String())
		}
	}
	return words
}

// openBlock takes the brace after a declaration's header, or does without it.
func (p *parser) openBlock(context Context) {
	next := p.kind(p.pos)
	if next != scan.LBrace {
		p.missingOpen()
		if next.StartsDeclaration() || next == scan.EOF {
			return
		}
	}
	p.decl.Block, p.context = &Block{Open: p.pos}, context
	if next == scan.LBrace {
		p.take(scan.LBrace, p.pos+1)
	}
}

// firstImbalance reports whether this is the declaration's first trouble with braces. One brace
// too many or too few upsets the rest, so later trouble goes unreported.
func (p *parser) firstImbalance() bool {
	first := !p.unbalanced
	p.unbalanced, p.decl.Broken = true, true
	return first && (!p.Truncated || p.kind(p.pos) != scan.EOF)
}

func (p *parser) missingOpen() {
	if !p.firstImbalance() || p.decl.Partial {
		return
	}
	last := p.pos - 1
	if p.decl.Kind == scan.Service && p.decl.Block == nil && !p.kind(p.pos).StartsState() {
		p.errorf(report.Syntax, last, "expected `{` or `=` after %s, but found %s", p.show(last), p.show(p.pos))
		return
	}
	p.errorf(report.Syntax, last, "expected `{` after %s, but found %s", p.show(last), p.show(p.pos)).
		Fix("Insert `{`", report.Insert(p.Source, p.Span(At(last)).End, " {"))
}

func (p *parser) missingClose() {
	// An unclosed quote takes the rest of its line, with any brace there.
	if !p.firstImbalance() || p.Tokens[p.pos-1].Kind == scan.Invalid {
		return
	}
	open := p.decl.Open
	if p.context == InState {
		open = p.state.Open
	}
	p.errorf(report.Unclosed, open, "this `{` is never closed").
		Notef(p.Span(At(p.pos)), "expected `}` before %s", p.show(p.pos)).
		Fix("Insert `}`", report.Insert(p.Source, p.Span(At(p.pos-1)).End, " }"))
}

func (p *parser) closeBrace() {
	switch p.context {
	case InState:
		p.state.Last, p.context = p.pos, InBody
	case InBody, InTask:
		p.context = InFile
	case InFile:
		if p.decl == nil || p.firstImbalance() && !p.decl.Partial {
			p.errorf(report.Syntax, p.pos, "this `}` closes nothing").Replace("")
		}
	}
	p.take(scan.RBrace, p.pos+1)
}

// enter makes the context the one that the next statement needs, if a missing or stray brace is all
// that stands in the way.
func (p *parser) enter(context Context) bool {
	switch {
	case p.context == context:
		return true
	case p.decl == nil || p.decl.Block == nil || (p.decl.Kind == scan.Task) != (context == InTask):
		return false
	case context == InState && p.state == nil:
		return false
	case p.context == InState:
		p.missingClose()
	case context == InState && p.state.Open == 0 && p.context == InBody:
		p.missingOpen()
		p.state.Open = p.pos
	case p.firstImbalance():
		what := map[Context]string{InBody: "state", InState: "transition", InTask: "clause"}[context]
		owner := map[Context]string{InBody: p.decl.Kind.String(), InState: "state", InTask: "task"}[context]
		p.errorf(report.Syntax, p.pos, "this %s stands outside its %s", what, owner).
			Notef(p.Span(At(p.pos-1)), "the %s ends here", owner)
	}
	p.context = context
	return true
}

// skipStray reports text that starts no statement, and moves to where one does.
func (p *parser) skipStray() {
	end, declares := p.strayEnd()
	// Text after a finished declaration is no part of it, unless it follows on the same line.
	if p.context == InFile && p.Tokens[p.pos].StartsLine && (p.decl == nil || !p.decl.Partial) {
		p.closeDecl()
		p.decl = nil
	}
	if p.context != InFile || p.decl == nil || !p.decl.Partial {
		p.stray()
	}
	if p.decl != nil {
		p.decl.Broken = true
		if p.decl.Block != nil {
			p.decl.Gaps = true
		}
	}
	p.Lossy = p.Lossy || declares && p.context == InFile
	p.leaveUnread(Range{p.pos, end - 1}, p.context != InTask)
	p.take(scan.Invalid, end)
}

// strayEnd returns where stray text ends, and whether it has the look of a declaration.
func (p *parser) strayEnd() (end int, declares bool) {
	depth := 0
	for end = p.pos; ; end++ {
		kind := p.kind(end)
		if kind == scan.EOF || kind.StartsDeclaration() || end > p.pos && depth == 0 && p.resumes(end) {
			return end, declares
		}
		switch kind {
		case scan.LBrace:
			depth++
		case scan.RBrace:
			depth = max(depth-1, 0)
		}
		declares = declares || kind == scan.LBrace || kind == scan.Assign || kind == scan.Arrow
	}
}

// resumes reports whether a statement of the current block starts at a token.
func (p *parser) resumes(token int) bool {
	switch kind := p.kind(token); p.context {
	case InBody:
		return kind == scan.RBrace || kind.StartsState()
	case InState:
		return kind == scan.RBrace || kind.StartsState() || kind == scan.Name && p.startsTransition(token)
	case InTask:
		return kind == scan.RBrace || kind.StartsClause()
	default:
		return p.Tokens[token].StartsLine && p.misspeltKeyword(token) != scan.EOF
	}
}
