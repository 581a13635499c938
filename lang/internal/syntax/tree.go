package syntax

import (
	"sort"

	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

// A File is the tree of one source file. Its nodes locate themselves by indices into Tokens.
type File struct {
	Source *source.File
	// Tokens ends with an EOF. A token that the parser took for another has that other's kind.
	Tokens   []scan.Token
	Comments []scan.Token
	Decls    []*Decl
	// Statements covers the tokens in order, but for the EOF.
	Statements []Statement
	// Unread has a key for each name in text that could not be parsed, which may be used there. The
	// value tells whether it may also be declared there.
	Unread map[string]bool
	// Lossy is set if that text may hold a whole declaration.
	Lossy bool
	// Truncated is set if the rest of the file, from some point on, was not even scanned for names.
	Truncated bool
}

// A Range is the tokens from First to Last, both included.
type Range struct{ First, Last int }

// At returns the range of one token.
func At(token int) Range { return Range{token, token} }

// Span locates a range in the text.
func (f *File) Span(r Range) source.Span {
	return source.Span{File: f.Source, Start: int(f.Tokens[r.First].Start), End: int(f.Tokens[r.Last].End)}
}

// Text returns the text of a token.
func (f *File) Text(token int) string { return f.Span(At(token)).Text() }

// LineEnd returns the line end that the file's first line has, or LF if it has none.
func (f *File) LineEnd() string {
	if f.Source.LineCount() == 1 {
		return "\n"
	}
	return f.Source.Text[f.Source.Line(1).End:f.Source.Line(2).Start]
}

// FirstComment returns the index of the first comment that starts at or after an offset.
func (f *File) FirstComment(offset int) int {
	return sort.Search(len(f.Comments), func(i int) bool { return int(f.Comments[i].Start) >= offset })
}

// A Name is a name in NFC, without quotes. The zero Name stands for a missing one.
type Name struct {
	Text  string
	Token int
}

// Range returns the name's token as a range.
func (n Name) Range() Range { return At(n.Token) }

// A Decl is a top-level declaration.
type Decl struct {
	File *File
	// Kind is the keyword, which also tells which header is set.
	Kind scan.Kind
	Name Name
	Range
	// Broken is set if there is a syntax error anywhere in the declaration.
	Broken bool
	// Partial is set if the header was not read to its end, so that some of its fields are missing.
	Partial bool

	Const    *Const
	Formula  *Formula
	Template *Template
	Service  *Service
	Task     *Task

	// Block is nil where there are no braces.
	*Block
}

// Span locates a range of the declaration's file.
func (d *Decl) Span(r Range) source.Span { return d.File.Span(r) }

// NameSpan locates the declared name.
func (d *Decl) NameSpan() source.Span { return d.Span(d.Name.Range()) }

// Params returns the names of a formula's or template's parameters.
func (d *Decl) Params() []Name {
	if d.Formula != nil {
		return d.Formula.Params
	}
	var names []Name
	if d.Template != nil {
		for _, param := range d.Template.Params {
			names = append(names, param.Name)
		}
	}
	return names
}

// A Block is the braces of a service, template or task, and what stands between them.
type Block struct {
	// Open is the token of the opening brace, or the one before which it is missing.
	Open    int
	States  []*State
	Clauses []*Clause
	// Gaps is set if a state or transition in it could not be read.
	Gaps bool
}

// A State is a state with its transitions.
type State struct {
	StateHeader
	Range
	// Open is the token of the opening brace, or 0 if there is none.
	Open        int
	Transitions []*Transition
}

// Has reports whether the state is marked with a keyword, initial or final.
func (s *State) Has(mark scan.Kind) bool {
	for _, written := range s.Marks {
		if written == mark.String() {
			return true
		}
	}
	return false
}

// An Expr is a number expression or a formula.
type Expr struct {
	// Op is the operator, or else the kind of the token: Name, Number, BadNumber, True, False or
	// Last. LParen stands for parentheses, Minus for negation, Plus for a sum and Star for a product.
	Op scan.Kind
	// Inverse marks an operand that its sum subtracts or its product divides by.
	Inverse bool
	// Call is set for a Name with arguments.
	Call bool
	// Text is the name or the literal.
	Text string
	// Args are the operands. A chain of & | <-> + - * / is one node, so only nesting adds depth.
	Args []*Expr
	Range
}

// Name returns the name that the expression is, or calls.
func (e *Expr) Name() Name { return Name{e.Text, e.First} }

// IsName reports whether the expression is a bare name.
func (e *Expr) IsName() bool { return e.Op == scan.Name && !e.Call }

// Unwrapped returns the expression without the parentheses around it.
func (e *Expr) Unwrapped() *Expr {
	for e.Op == scan.LParen {
		e = e.Args[0]
	}
	return e
}

// Walk calls visit for the expression and everything in it. A nil expression has nothing to visit.
func (e *Expr) Walk(visit func(*Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, arg := range e.Args {
		arg.Walk(visit)
	}
}

// A Context is the kind of block that a statement stands in.
type Context uint8

// The contexts.
const (
	InFile Context = iota
	InBody
	InState
	InTask
)

// A Statement is a run of tokens that is parsed at one go: a header, a transition, a clause, a
// brace, or text that was skipped.
type Statement struct {
	Range
	// Kind is the keyword or the brace. It is State for a state's header, Arrow for a transition,
	// and Invalid for skipped text.
	Kind scan.Kind
	// Context is the block that is open after the statement.
	Context Context
	// Decl is the declaration that the statement is part of, or nil.
	Decl *Decl
}
