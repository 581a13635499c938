package syntax

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"example.com/compc/lang/internal/scan"
)

// A terminal is a node of one token, of any of several kinds. participle tries the literals of a
// disjunction one by one, which would be most of its time on operators.
type terminal interface {
	participle.Parseable
	placed
	accepts(scan.Kind) bool
}

// take returns the next token if the terminal accepts it.
func take(lex *lexer.PeekingLexer, t terminal) (*lexer.Token, error) {
	if token := lex.Peek(); token.EOF() || !t.accepts(scan.Kind(token.Type)) {
		return nil, participle.NextMatch
	}
	return lex.Next(), nil
}

// A Name is a name in NFC, without quotes. Its Text is empty if it is missing.
type Name struct {
	Text  string
	Token int
}

// Range returns the name's token as a range.
func (n Name) Range() Range { return At(n.Token) }

func (*Name) accepts(kind scan.Kind) bool { return kind == scan.Name }

// Parse implements [participle.Parseable].
func (n *Name) Parse(lex *lexer.PeekingLexer) error {
	token, err := take(lex, n)
	if err == nil {
		*n = Name{Token: token.Pos.Offset}
	}
	return err
}

func (n *Name) place(f *File, at positions) {
	token := at.token(n.Token)
	*n = Name{scan.NameOf(f.spelling(token)), token}
}

// An Atom is an operand of one token.
type Atom struct {
	Text string
	Kind scan.Kind
	// position is its token's within the statement.
	position int32
}

func (a *Atom) place(f *File, at positions) { a.Text = f.spelling(at.token(int(a.position))) }

func (*Atom) accepts(kind scan.Kind) bool {
	return kind.IsAtom() && kind != scan.Name || kind == scan.Cost
}

// Parse implements [participle.Parseable]. Most operands are bare names, and taking those here too
// saves a third of the time that [Path] would need to come to the same.
func (a *Atom) Parse(lex *lexer.PeekingLexer) error {
	start := lex.MakeCheckpoint()
	token, next := lex.Next(), scan.Kind(lex.Peek().Type)
	kind := scan.Kind(token.Type)
	bare := kind == scan.Name && next != scan.Dot && next != scan.LBracket && next != scan.LParen
	if !bare && !a.accepts(kind) {
		lex.LoadCheckpoint(start)
		return participle.NextMatch
	}
	*a = Atom{Kind: kind, position: int32(token.Pos.Offset)}
	return nil
}

// An Operator is an operator with the index of its token.
type Operator struct {
	Kind  scan.Kind
	Token int
}

// The operators of each kind of expression, and the prefix ones.
type (
	// ExprOp is any infix operator.
	ExprOp Operator
	// ConditionOp is one from | on.
	ConditionOp Operator
	// SetOp is one from .. on.
	SetOp Operator
	// SumOp is one from + on.
	SumOp Operator
	// Prefix is one of ! X WX F G -.
	Prefix Operator
)

type infix interface {
	ExprOp | ConditionOp | SetOp | SumOp
}

func (*ExprOp) accepts(kind scan.Kind) bool      { return Level(kind) >= iffLevel }
func (*ConditionOp) accepts(kind scan.Kind) bool { return Level(kind) >= orLevel }
func (*SetOp) accepts(kind scan.Kind) bool       { return Level(kind) >= rangeLevel }
func (*SumOp) accepts(kind scan.Kind) bool       { return Level(kind) >= sumLevel }
func (*Prefix) accepts(kind scan.Kind) bool      { return prefixLevels[kind] > 0 }

// Parse implements [participle.Parseable].
func (o *ExprOp) Parse(lex *lexer.PeekingLexer) error { return (*Operator)(o).parse(lex, o) }

// Parse implements [participle.Parseable].
func (o *ConditionOp) Parse(lex *lexer.PeekingLexer) error { return (*Operator)(o).parse(lex, o) }

// Parse implements [participle.Parseable].
func (o *SetOp) Parse(lex *lexer.PeekingLexer) error { return (*Operator)(o).parse(lex, o) }

// Parse implements [participle.Parseable].
func (o *SumOp) Parse(lex *lexer.PeekingLexer) error { return (*Operator)(o).parse(lex, o) }

// Parse implements [participle.Parseable].
func (o *Prefix) Parse(lex *lexer.PeekingLexer) error { return (*Operator)(o).parse(lex, o) }

func (o *ExprOp) place(_ *File, at positions)      { o.Token = at.token(o.Token) }
func (o *ConditionOp) place(_ *File, at positions) { o.Token = at.token(o.Token) }
func (o *SetOp) place(_ *File, at positions)       { o.Token = at.token(o.Token) }
func (o *SumOp) place(_ *File, at positions)       { o.Token = at.token(o.Token) }
func (o *Prefix) place(_ *File, at positions)      { o.Token = at.token(o.Token) }

func (o *Operator) parse(lex *lexer.PeekingLexer, t terminal) error {
	token := lex.Peek()
	kind := scan.Kind(token.Type)
	if token.Value == scan.Is.String() {
		kind = scan.Is
	}
	if token.EOF() || !t.accepts(kind) {
		return participle.NextMatch
	}
	*o = Operator{kind, lex.Next().Pos.Offset}
	return nil
}

// scanned tells participle that its tokens come from elsewhere.
type scanned struct{}

func (scanned) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Name": lexer.TokenType(scan.Name)}
}

func (scanned) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("declarations are parsed from scanned tokens")
}

// A window feeds participle some of a file's tokens. It shows only their classes, so that the parse
// fits every statement of the shape. The Pos.Offset of each is its position among them.
type window struct {
	file   *File
	tokens []int32
	next   int
}

func (w *window) Next() (lexer.Token, error) {
	pos := lexer.Position{Offset: w.next + 1}
	if w.next == len(w.tokens) {
		return lexer.EOFToken(pos), nil
	}
	token := int(w.tokens[w.next])
	w.next++
	return lexer.Token{Type: lexer.TokenType(w.file.Tokens[token].Kind), Value: w.file.class(token).String(), Pos: pos}, nil
}
