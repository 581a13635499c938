package syntax

import (
	"cmp"
	"slices"

	"example.com/compc/lang/internal/scan"
)

// A state is where the automaton stands after a token. It never changes, so going back is free.
type state struct {
	// at is the op that took the token, and stack has the rules that it is in.
	at    *op
	stack *frame
	// start is the first token of the current statement, or the last brace.
	start int32
	// brackets and braces count those that are open.
	brackets, braces int16
}

// A frame is a call of a rule, which started at the token first.
type frame struct {
	call   *op
	parent *frame
	first  int32
	// depth counts the frames below it.
	depth int32
}

func (f *frame) push(call *op, first int) *frame {
	next := &frame{call: call, parent: f, first: int32(first)}
	if f != nil {
		next.depth = f.depth + 1
	}
	return next
}

// An input gives the automaton the class of the token at an index, and of those after it.
type input interface {
	class(token int) class
	after(token int) int
}

// lone is an input of one token, to ask whether it would fit. Its index is -1.
type lone class

func (l lone) class(token int) class {
	if token < 0 {
		return class(l)
	}
	return class(scan.EOF)
}

func (lone) after(int) int { return 0 }

// probe returns the state after a token of a class, if that fits.
func (s state) probe(c class) (state, bool) { return s.step(lone(c), -1) }

func (s state) fits(kind scan.Kind) bool {
	_, ok := s.probe(class(kind))
	return ok
}

// step returns the state after a token, if it fits.
func (s state) step(in input, token int) (state, bool) {
	c := in.class(token)
	next, ok := s.advance(s.at.next, c, in, token)
	return next.count(c, token), ok
}

func (s state) count(c class, token int) state {
	switch scan.Kind(c) {
	case scan.LParen, scan.LBracket:
		s.brackets++
	case scan.RParen, scan.RBracket:
		s.brackets--
	case scan.LBrace:
		s.braces, s.start = s.braces+1, int32(token)
	case scan.RBrace:
		s.braces, s.start = s.braces-1, int32(token)
	}
	return s
}

func (s state) advance(o *op, c class, in input, token int) (state, bool) {
	for o.empty || o.first.has(c) {
		switch o.kind {
		case match:
			s.at = o
			return s, true
		case choose:
			if next, ok := s.advance(o.inner, c, in, token); ok {
				return next, true
			}
			o = o.next
		case call:
			s.stack = s.stack.push(o, token)
			if o.role.isStatement() {
				s.start = int32(token)
			}
			o = o.inner
		case exit:
			if s.stack == nil {
				return s, false
			}
			o, s.stack = s.stack.call.next, s.stack.parent
		case look, lookNot:
			if matches(o.inner, in, token) != (o.kind == look) {
				return s, false
			}
			o = o.next
		}
	}
	return s, false
}

// matches runs a lookahead, which calls no rule.
func matches(o *op, in input, token int) bool {
	for ; o.kind != exit; o = o.next {
		switch o.kind {
		case match:
			if !o.first.has(in.class(token)) {
				return false
			}
			token = in.after(token)
		case choose:
			if matches(o.inner, in, token) {
				return true
			}
		default:
			if matches(o.inner, in, token) != (o.kind == look) {
				return false
			}
		}
	}
	return true
}

// onward takes the next token of the shortest way to end the file, and returns its class.
func (s state) onward() (state, class) {
	for o := s.at.next; ; {
		switch {
		case o.kind == match:
			c := class(scan.EOF)
			for !o.first.has(c) {
				c++
			}
			s.at = o
			return s.count(c, -1), c
		case o.kind == call:
			s.stack, o = s.stack.push(o, -1), o.inner
		case o.kind == exit:
			o, s.stack = s.stack.call.next, s.stack.parent
		case o.kind == choose && o.inner.shortest < o.next.shortest:
			o = o.inner
		default:
			o = o.next
		}
	}
}

// complete reports whether the current statement may end here.
func (s state) complete() bool { return s.fits(scan.RBrace) || s.fits(scan.EOF) }

// role returns that of the token just taken.
func (s state) role() Role {
	role := s.at.role
	for f := s.stack; role == "" && f != nil; f = f.parent {
		role = f.call.role
	}
	return role
}

// statement returns the frame of the innermost statement, or nil, and its most exact rule's name.
func (s state) statement() (statement *frame, rule string) {
	for f, inner := s.stack, (*frame)(nil); f != nil; f, inner = f.parent, f {
		if !f.call.role.isStatement() {
			continue
		}
		if inner != nil && inner.first == f.first {
			return f, inner.call.name
		}
		return f, f.call.name
	}
	return nil, ""
}

// An option is a token that would fit, with the state after it.
type option struct {
	class
	state
}

// startsStatement reports whether the option is the first token of a statement, or a brace.
func (o option) startsStatement() bool { return o.start == -1 }

// options returns the tokens that would fit, in the order of the grammar. Name stands for all names.
func (s state) options() []option {
	var options []option
	s.start = 0
	for i := range language().spellings {
		c := class(i)
		next, ok := s.probe(c)
		if ok && (!isWord(c) || next.at.name != anyName) {
			options = append(options, option{c, next})
		}
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.at.order, b.at.order) })
	return options
}

func (c class) String() string { return language().spellings[c] }

func (f *File) class(token int) class {
	kind := f.Tokens[token].Kind
	if kind == scan.Name {
		if c, ok := language().classes[f.spelling(token)]; ok && isWord(c) {
			return c
		}
	}
	return class(kind)
}

// after returns the next token that is not skipped.
func (f *File) after(token int) int {
	last := len(f.Tokens) - 1
	token = min(token+1, last)
	for f.Tokens[token].Has(scan.Skipped) {
		token++
	}
	return token
}
