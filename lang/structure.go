package lang

import (
	"slices"
	"strings"

	"example.com/compc/lang/internal/format"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A TokenKind is a class of tokens, for highlighting.
type TokenKind uint8

// The kinds of tokens.
const (
	CommentToken TokenKind = iota + 1
	// KeywordToken includes true, false and last, and words such as realizable in their places.
	KeywordToken
	// OperatorToken includes the temporal operators, the arrow and the bar.
	OperatorToken
	NumberToken
	// NameToken includes an import's path.
	NameToken
)

// A Token is a classified piece of text. Only a block comment can span lines.
type Token struct {
	Kind TokenKind
	// Occurrence has the token's span. Its Symbol is nil unless the token is a name that is known.
	Occurrence
}

// Tokens returns a file's tokens and comments in order, without brackets and punctuation.
func (p *Program) Tokens(file *source.File) []Token {
	f := p.index().files[file]
	if f == nil {
		return nil
	}
	var tokens []Token
	comments := f.Comments
	for i, token := range f.Tokens {
		for ; len(comments) > 0 && comments[0].Start < token.Start; comments = comments[1:] {
			tokens = append(tokens, Token{CommentToken, Occurrence{Span: f.commentSpan(comments[0], comments[0])}})
		}
		if kind := f.classify(i); kind != 0 {
			tokens = append(tokens, Token{kind, f.occurrence(i)})
		}
	}
	return tokens
}

func (f *fileIndex) commentSpan(first, last scan.Token) source.Span {
	return source.Span{File: f.Source, Start: int(first.Start), End: int(last.End)}
}

func (f *fileIndex) classify(token int) TokenKind {
	switch kind := f.Tokens[token].Kind; {
	case f.Tokens[token].Has(scan.Missing):
	case f.Tokens[token].Has(scan.Contextual), scan.Import <= kind && kind <= scan.Last:
		return KeywordToken
	case scan.Next <= kind && kind <= scan.Through:
		return OperatorToken
	case kind == scan.Number, kind == scan.BadNumber:
		return NumberToken
	case kind == scan.Name, kind == scan.Empty:
		return NameToken
	}
	return 0
}

// A Fold is text over several lines that an editor can collapse.
type Fold struct {
	// Span covers a declaration, a state, a loop, a clause, a transition or a run of comments.
	Span    source.Span
	Comment bool
}

// Folds returns a file's folds, sorted by their starts. They nest properly.
func (p *Program) Folds(file *source.File) []Fold {
	f := p.index().files[file]
	if f == nil {
		return nil
	}
	var folds []Fold
	add := func(span source.Span, comment bool) {
		if strings.ContainsAny(span.Text(), "\r\n") {
			folds = append(folds, Fold{span, comment})
		}
	}
	for _, s := range f.Statements {
		if node, ok := s.Node.(interface{ Consumed() syntax.Range }); ok {
			add(f.Span(node.Consumed()), false)
		}
	}
	for first := 0; first < len(f.Comments); first++ {
		start := f.Comments[first]
		for start.StartsLine && first+1 < len(f.Comments) && f.Comments[first+1].Breaks == 1 &&
			f.lastBefore(int(f.Comments[first+1].Start)) == f.lastBefore(int(start.Start)) {
			first++
		}
		add(f.commentSpan(start, f.Comments[first]), true)
	}
	slices.SortStableFunc(folds, func(a, b Fold) int { return a.Span.Start - b.Span.Start })
	return folds
}

// A Require is a require or ensure clause.
type Require struct {
	// Span covers the clause from its keyword on.
	Span source.Span
	// Task is the task that it stands in.
	Task *Symbol
	// Grouped is its formula with every grouping in parentheses, as in "(F a) & ((!b) U c)".
	Grouped string
	// Formula is its meaning, for all the bindings of the loops around it. It is nil if the clause has
	// an error, stands in an imported file, or is in a loop over nothing.
	Formula *model.Formula
}

// Requires returns a file's require and ensure clauses in order, but for those with syntax errors.
func (p *Program) Requires(file *source.File) []Require {
	x := p.index()
	f := x.files[file]
	if f == nil {
		return nil
	}
	var requires []Require
	for _, s := range f.Statements {
		if clause, ok := s.Node.(*syntax.Clause); ok && clause.Formula.Term != nil && !f.Damaged(s.First) {
			requires = append(requires, Require{
				Span: f.Span(clause.Range), Task: x.symbols[f.declaration(s.Decl)],
				Grouped: format.Grouped(f.File.File, clause.Formula.Term), Formula: x.checked.Formulas[clause],
			})
		}
	}
	return requires
}
