package syntax

import (
	"reflect"
	"sort"

	"github.com/alecthomas/participle/v2/lexer"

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
	// Unread has a key for each name in damaged text, which may be used there. The value tells whether
	// it may also be declared there.
	Unread map[string]bool
	// Lossy is set if that text may hold a whole declaration.
	Lossy bool
	// Truncated is set if the rest of the file, from some point on, was not even scanned for names.
	Truncated bool
	// Unfinished is set if the caller ended the parse.
	Unfinished bool

	// meant has the keyword that a misspelt or missing name was taken for, by token.
	meant map[int]string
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

// NameAt returns the name that a token stands for.
func (f *File) NameAt(token int) Name { return Name{scan.NameOf(f.Text(token)), token} }

// spelling returns the text by which the grammar knows a token.
func (f *File) spelling(token int) string {
	if text := f.Tokens[token].Kind.String(); text != "" {
		return text
	}
	if word, ok := f.meant[token]; ok {
		return word
	}
	return f.Text(token)
}

// Damaged reports whether a token is in a statement that could not be read. Its node is in the
// tree, with missing names, but says little of what was meant.
func (f *File) Damaged(token int) bool { return f.Tokens[token].Has(scan.Damaged) }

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

// A Statement is a header, a transition, a clause, a brace, or text that starts none of these.
type Statement struct {
	Range
	// Node is nil for a brace and for stray text.
	Node any
	// Decl is the declaration that the statement is part of, or nil.
	Decl *Decl
}

// StatementOf returns the statement that has a token.
func (f *File) StatementOf(token int) (Statement, bool) {
	i := sort.Search(len(f.Statements), func(i int) bool { return f.Statements[i].Last >= token })
	if token < 0 || i == len(f.Statements) {
		return Statement{}, false
	}
	return f.Statements[i], true
}

// A Node is embedded in the nodes that need to know their tokens.
type Node struct {
	Range
	// Tokens is filled by participle, and gives way to Range once the tree is built.
	Tokens []lexer.Token
}

func (n *Node) place(_ *File, at positions) {
	first, last := n.Tokens[0].Pos.Offset, n.Tokens[len(n.Tokens)-1].Pos.Offset
	*n = Node{Range: Range{at.token(first), at.token(last)}}
}

// Consumed returns the node's range.
func (n *Node) Consumed() Range { return n.Range }

// Children calls visit with a pointer to each node and terminal that a node's rule has captured,
// field by field, and the role that the field gives it. Expressions are leaves.
func Children(node any, visit func(child any, role Role)) {
	value := reflect.ValueOf(node).Elem()
	for _, f := range language().layouts[value.Type()].fields {
		switch child := value.FieldByIndex(f.index); child.Kind() {
		case reflect.Slice:
			for i := range child.Len() {
				visit(address(child.Index(i)), f.role)
			}
		case reflect.Pointer:
			if !child.IsNil() {
				visit(child.Interface(), f.role)
			}
		default:
			visit(address(child), f.role)
		}
	}
}

func address(value reflect.Value) any {
	if value.Kind() == reflect.Pointer {
		return value.Interface()
	}
	return value.Addr().Interface()
}

// Summary is what all declarations have.
type Summary struct {
	File *File
	// Kind is the keyword.
	Kind scan.Kind
	// Name is an import's path.
	Name Name
	// Path is that of an import or a table.
	Path Name
	// Broken is set if there is a syntax error anywhere in the declaration.
	Broken bool
	// Partial is set if the header is damaged, and Gaps if anything after it is.
	Partial, Gaps bool
}

// Span locates a range of the declaration's file.
func (d *Decl) Span(r Range) source.Span { return d.File.Span(r) }

// NameSpan locates the declared name.
func (d *Decl) NameSpan() source.Span { return d.Span(d.Name.Range()) }

// PathSpan locates the path of an import or a table.
func (d *Decl) PathSpan() source.Span { return d.Span(d.Path.Range()) }

// Body returns that of a template or a service, or nil.
func (d *Decl) Body() *Body {
	switch {
	case d.Template != nil:
		return d.Template.Body
	case d.Service != nil:
		return d.Service.Body
	}
	return nil
}

// IsFamily reports whether the service has members.
func (s *Service) IsFamily() bool { return s.Family != nil || s.Size.Term != nil }

// Name returns the first name of a path, or of a term that is a path or a call.
func (t *Term) Name() Name { return t.Path.Parts[0].Name }

// IsPath reports whether the term is a path that is not called.
func (t *Term) IsPath() bool { return t.Op == scan.Name && t.Call == nil }

// IsName reports whether the term is a bare name.
func (t *Term) IsName() bool { return t.IsPath() && t.Path.IsName() }

// IsName reports whether the path is a bare name.
func (p *Path) IsName() bool { return len(p.Parts) == 1 && p.Parts[0].Index == nil }

// Range returns the tokens of the name and its index.
func (p *Part) Range() Range {
	if p.Index == nil {
		return p.Name.Range()
	}
	return Range{p.Name.Token, p.Index[len(p.Index)-1].Term.Last + 1}
}

// Unwrapped returns the term without the parentheses around it.
func (t *Term) Unwrapped() *Term {
	for t.Op == scan.LParen {
		t = t.Args[0]
	}
	return t
}
