// Package format lays a file out in the one canonical way.
//
// Only white space changes: the tokens and comments come out as they went in, in the same order.
// Of the old layout, two things count: whether a comment has its own line, and where statements
// are set apart by blank lines.
package format

import (
	"bytes"
	"strings"
	"unicode"

	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

const (
	// width is the most characters that a line has, comments aside, if it can be broken.
	width = 100
	// step is the width of a level of indentation.
	step = 2
)

// A gap is the white space before a token.
type gap struct {
	kind gapKind
	// indent applies if the token starts a line, and commentIndent to comments on lines above it.
	indent, commentIndent int
}

type gapKind uint8

const (
	touching gapKind = iota
	spaced
	// wrapped starts a line inside a statement. The kinds after it start a statement.
	wrapped
	// opening and closing are the first and last lines of a block, with no blank line at the brace.
	opening
	closing
	// following keeps a blank line that was there, and apart always has one.
	following
	apart
)

type printer struct {
	*syntax.File
	out     bytes.Buffer
	lineEnd string
	// comment is the next comment to print.
	comment int
}

// File returns the text of a file that has no syntax errors.
func File(file *syntax.File) []byte {
	p := printer{File: file, lineEnd: file.LineEnd()}
	p.out.Grow(len(file.Source.Text))
	indent, inlineUntil := 0, -1
	for i, s := range file.Statements {
		before := gap{kind: spaced, indent: indent, commentIndent: indent}
		switch kind := p.Tokens[s.First].Kind; {
		case kind == scan.LBrace:
			indent += step
		case kind == scan.RBrace:
			indent -= step
			before.indent = indent
			if empty := p.Tokens[s.First-1].Kind == scan.LBrace; empty && !p.hasComments(s.First-1, s.First) {
				before.kind = touching
			} else if i > inlineUntil {
				before.kind = closing
			}
		case i > inlineUntil:
			before.kind = p.lineBreak(i)
			if p.fitsOneLine(i, indent) {
				inlineUntil = i + inlineStatements - 1
			}
		}
		p.statement(s, before)
	}
	p.token(len(p.Tokens)-1, gap{kind: closing})
	return p.out.Bytes()
}

// lineBreak tells how a statement is set off from the one before.
func (p *printer) lineBreak(i int) gapKind {
	if i == 0 || p.Tokens[p.Statements[i-1].First].Kind == scan.LBrace {
		return opening
	}
	if this, previous := p.Statements[i].Decl, p.Statements[i-1].Decl; this != previous && (p.tall(this) || p.tall(previous)) {
		return apart
	}
	return following
}

// tall reports whether a declaration has a block with something in it.
func (p *printer) tall(decl *syntax.Decl) bool {
	return p.Tokens[decl.Last].Kind == scan.RBrace && p.Tokens[decl.Last-1].Kind != scan.LBrace
}

// inlineStatements counts a header, its braces and one statement between them.
const inlineStatements = 4

// fitsOneLine reports whether statement i starts a state or a loop that has one statement and is short.
func (p *printer) fitsOneLine(i, indent int) bool {
	s := p.Statements[i:]
	if indent == 0 || len(s) < inlineStatements || p.Tokens[s[1].First].Kind != scan.LBrace ||
		s[2].Node == nil || p.Tokens[s[3].First].Kind != scan.RBrace {
		return false
	}
	return !p.hasComments(s[0].First, s[3].Last) && indent+p.measure(s[0].First, s[3].Last) <= width
}

// hasComments reports whether a comment stands between two tokens.
func (p *printer) hasComments(first, last int) bool {
	i := p.FirstComment(int(p.Tokens[first].Start))
	return i < len(p.Comments) && p.Comments[i].Start < p.Tokens[last].Start
}

func (p *printer) statement(s syntax.Statement, before gap) {
	p.token(s.First, before)
	if s.First == s.Last {
		return
	}
	wraps := p.wrap(s, before.indent)
	for token := s.First + 1; token <= s.Last; token++ {
		g := gap{kind: touching, indent: before.indent + step}
		if indent, ok := wraps[token]; ok {
			g.kind, g.indent = wrapped, indent
		} else if p.spaceBefore(token) {
			g.kind = spaced
		}
		g.commentIndent = g.indent
		p.token(token, g)
	}
}

// token prints a token with the comments before it.
func (p *printer) token(index int, g gap) {
	token := p.Tokens[index]
	commented, ownLines := false, 0
	for ; p.comment < len(p.Comments) && p.Comments[p.comment].Start < token.Start; p.comment++ {
		comment := p.Comments[p.comment]
		if comment.Breaks > 0 || p.out.Len() == 0 {
			p.newLine(g.commentIndent, g.blank(comment, ownLines == 0))
			ownLines++
		} else {
			p.out.WriteByte(' ')
		}
		text := strings.TrimRightFunc(p.Source.Text[comment.Start:comment.End], unicode.IsSpace)
		p.out.WriteString(strings.Join(syntax.Lines(text), p.lineEnd))
		commented = true
	}
	switch {
	case g.kind >= wrapped || commented && token.Breaks > 0:
		p.newLine(g.indent, g.kind != closing && g.blank(token, ownLines == 0))
	case g.kind == spaced || commented && (token.Kind == scan.LParen || !p.hugsLeft(index)):
		p.out.WriteByte(' ')
	}
	p.out.WriteString(p.Text(index))
}

// blank reports whether a blank line goes before a token or comment that starts a line in the gap.
func (g gap) blank(item scan.Token, first bool) bool {
	if g.kind <= wrapped || first && g.kind == opening {
		return false
	}
	return item.Breaks > 1 || first && g.kind == apart
}

func (p *printer) newLine(indent int, blank bool) {
	if p.out.Len() == 0 {
		return
	}
	if blank {
		p.out.WriteString(p.lineEnd)
	}
	p.out.WriteString(p.lineEnd)
	for range indent {
		p.out.WriteByte(' ')
	}
}
