package syntax

import (
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
)

// An outline divides a file's tokens among its statements, as the automaton takes them.
type outline struct {
	entries []entry
	// following links the tokens of each entry. It has 0 after the last one.
	following []int32
	// current indexes the entry that takes the next token, and open has those whose blocks are open.
	current int32
	open    []int32
}

// An entry is a statement with the braces of its block, but without the statements in it.
type entry struct {
	// rule is the call that reads it.
	rule        *op
	first, last int32
	// parent indexes the entry whose block it is in, or is -1.
	parent int32
}

func newOutline(tokens int) *outline {
	return &outline{following: make([]int32, tokens), entries: make([]entry, 0, tokens/tokensPerStatement), open: []int32{-1}}
}

// take adds a token, given the state after it.
func (o *outline) take(s state, kind scan.Kind, token int32) {
	top := len(o.open) - 1
	switch {
	case kind == scan.LBrace:
		o.open = append(o.open, o.current)
	case kind == scan.RBrace:
		o.current, o.open = o.open[top], o.open[:top]
	case s.start == token:
		f, _ := s.statement()
		o.current = int32(len(o.entries))
		o.entries = append(o.entries, entry{rule: f.call, first: token, last: token, parent: o.open[top]})
		return
	}
	e := &o.entries[o.current]
	o.following[e.last], e.last = token, token
}

// tokens appends those of an entry to a list.
func (o *outline) tokens(list []int32, e *entry) []int32 {
	for token := e.first; token != e.last; token = o.following[token] {
		list = append(list, token)
	}
	return append(list, e.last)
}

// outlineRepaired outlines a file once repair has changed its tokens.
func (b *builder) outlineRepaired() *outline {
	o, s, end := newOutline(len(b.Tokens)), state{at: language().root}, len(b.Tokens)-1
	for token := b.after(-1); token < end; token = b.after(token) {
		next, ok := s.step(b.File, token)
		if !ok {
			b.errorf(report.Syntax, token, cannotRead)
			b.Lossy = true
			return newOutline(0)
		}
		s = next
		o.take(s, b.Tokens[token].Kind, int32(token))
	}
	return o
}
