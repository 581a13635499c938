package syntax

import (
	"slices"

	"example.com/compc/lang/internal/scan"
)

// A Cursor tells an editor what may follow a token.
type Cursor struct {
	// Role is what a name would stand for, or empty if none fits within the statement. Within is the
	// role of the token itself.
	Role, Within Role
	// Keywords has the words that would carry the statement on, apart from Operators, which has those
	// of expressions, literals included.
	Keywords  []string
	Operators []scan.Kind
	// Starters has the words that start a statement in this block, and Opener is the role of a name
	// that does, or empty.
	Starters []string
	Opener   Role
	// Complete tells whether the statement may end here.
	Complete bool
}

// CursorAfter returns what may follow a token, or the start of the file for -1. It goes by what is
// written in the token's statement, whatever the parser made of that.
func (f *File) CursorAfter(token int) Cursor {
	s := f.stateAfter(token)
	c := Cursor{Complete: s.complete(), Within: s.role()}
	for _, o := range s.options() {
		switch {
		case o.startsStatement():
		case o.class == class(scan.Name):
			c.Role = o.role()
		case !scan.IsWord(o.String()):
		case o.at.name != "":
			c.Operators = append(c.Operators, scan.Kind(o.class))
		default:
			c.Keywords = append(c.Keywords, o.String())
		}
	}
	slices.Sort(c.Operators)
	for !s.complete() {
		s, _ = s.onward()
	}
	for _, o := range s.options() {
		switch {
		case !o.startsStatement():
		case o.class == class(scan.Name):
			c.Opener = o.role()
		case scan.IsWord(o.String()):
			c.Starters = append(c.Starters, o.String())
		}
	}
	return c
}

func (f *File) stateAfter(token int) state {
	s := state{at: language().root}
	statement, ok := f.StatementOf(token)
	if !ok {
		return s
	}
	first := statement.First
	if statement.Decl != nil {
		first = statement.Decl.First
	}
	for i := first; i <= token; i++ {
		ignored := scan.Skipped
		if i >= statement.First && statement.Node != nil {
			ignored = scan.Missing
		}
		if next, ok := s.step(f, i); ok && !f.Tokens[i].Has(ignored) {
			s = next
		}
	}
	return s
}

// CallAround returns the name before the innermost parenthesis that is open after a token, and the
// index of the argument there.
func (f *File) CallAround(token int) (callee, argument int, ok bool) {
	statement, found := f.StatementOf(token)
	for depth := 0; found && token > statement.First; token-- {
		t := f.Tokens[token]
		switch {
		case t.Has(scan.Missing):
		case t.Kind == scan.RParen || t.Kind == scan.RBracket:
			depth++
		case t.Kind == scan.Comma && depth == 0:
			argument++
		case t.Kind != scan.LParen && t.Kind != scan.LBracket:
		case depth > 0:
			depth--
		case t.Kind == scan.LParen && !t.Has(scan.StartsOperand) && f.Tokens[token-1].Kind == scan.Name:
			return token - 1, argument, true
		default:
			argument = 0
		}
	}
	return 0, 0, false
}
