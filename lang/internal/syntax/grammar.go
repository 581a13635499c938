package syntax

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"example.com/compc/lang/internal/scan"
)

// Import is an import. Its path is read as a name, and the parser checks that it is quoted.
type Import struct {
	Path Name `parser:"'import' @@"`
}

// Const declares a constant.
type Const struct {
	Name  Name       `parser:"'const' @@"`
	Value Arithmetic `parser:"'=' @@"`
}

// Formula declares a named formula.
type Formula struct {
	Name   Name   `parser:"'formula' @@"`
	Params []Name `parser:"( '(' @@ ( ',' @@ )* ')' )?"`
	Value  LTLf   `parser:"'=' @@"`
}

// Template is the header of a template.
type Template struct {
	Name   Name    `parser:"'template' @@"`
	Params []Param `parser:"'(' ( @@ ( ',' @@ )* )? ')'"`
}

// Param is a template's parameter.
type Param struct {
	Name Name   `parser:"@@"`
	Type string `parser:"':' @( 'action' | 'number' )"`
}

// The types of parameters.
const (
	ActionType = "action"
	NumberType = "number"
)

// Service is an instance of a template, or the header of a service with a body of its own.
type Service struct {
	Name     Name         `parser:"'service' @@"`
	Size     Arithmetic   `parser:"( '[' @@ ']' )?"`
	Template Name         `parser:"( '=' @@"`
	Args     []Arithmetic `parser:"  '(' ( @@ ( ',' @@ )* )? ')' )?"`
}

// StateHeader is a state up to its transitions.
type StateHeader struct {
	Marks []string `parser:"@( 'initial' | 'final' )*"`
	Name  Name     `parser:"'state' @@"`
}

// Transition is an action on offer.
type Transition struct {
	Action   Name       `parser:"@@ '->'"`
	Outcomes []Outcome  `parser:"@@ ( '|' @@ )*"`
	Cost     Arithmetic `parser:"( 'cost' @@ )?"`

	Range Range
}

// Outcome is a target of a transition.
type Outcome struct {
	Target      Name       `parser:"@@"`
	Probability Arithmetic `parser:"( ':' @@ )?"`
}

// Task is the header of a task.
type Task struct {
	Name  Name   `parser:"'task' @@"`
	Using []Name `parser:"( 'using' @@ ( ',' @@ )* )?"`
}

// Clause is a task's require, ignore or expect.
type Clause struct {
	Require LTLf      `parser:"  'require' @@"`
	Ignore  []Name    `parser:"| 'ignore' @@ ( ',' @@ )*"`
	Expect  *Expected `parser:"| 'expect' @@"`

	Range Range
}

// Expected is a verdict, or a bound on a value.
type Expected struct {
	Verdict    string     `parser:"  @( 'realizable' | 'almost_sure' | 'possible' | 'impossible' )"`
	Quantity   string     `parser:"| @( 'probability' | 'cost' )"`
	Comparison string     `parser:"  @( '<' | '<=' | '==' | '>=' | '>' )"`
	Bound      Arithmetic `parser:"  @@"`
}

// Arithmetic is a number expression. Its Expr is nil where it is left out.
type Arithmetic struct{ *Expr }

// LTLf is a formula. Its Expr is nil where it is left out.
type LTLf struct{ *Expr }

// Parse implements [participle.Parseable].
func (a *Arithmetic) Parse(lex *lexer.PeekingLexer) (err error) {
	a.Expr, err = parseExpr(lex, numbers)
	return err
}

// Parse implements [participle.Parseable].
func (f *LTLf) Parse(lex *lexer.PeekingLexer) (err error) {
	f.Expr, err = parseExpr(lex, formulas)
	return err
}

// Parse implements [participle.Parseable].
func (n *Name) Parse(lex *lexer.PeekingLexer) error {
	if kindOf(lex.Peek()) != scan.Name {
		return participle.NextMatch
	}
	token := lex.Next()
	*n = Name{scan.NameOf(token.Value), token.Pos.Offset}
	return nil
}

// The parsers of the statements.
var (
	importRule     = rule[Import]()
	constRule      = rule[Const]()
	formulaRule    = rule[Formula]()
	templateRule   = rule[Template]()
	serviceRule    = rule[Service]()
	stateRule      = rule[StateHeader]()
	transitionRule = rule[Transition]()
	taskRule       = rule[Task]()
	clauseRule     = rule[Clause]()
)

// rule builds the parser of a statement. With no lookahead it never backtracks, so it stops at the
// first token that cannot continue the statement.
func rule[T any]() *participle.Parser[T] {
	return participle.MustBuild[T](participle.Lexer(scanned{}), participle.UseLookahead(0))
}

// scanned tells participle that its tokens come from elsewhere.
type scanned struct{}

func (scanned) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF}
}

func (scanned) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("statements are parsed from scanned tokens")
}

// A window feeds participle the tokens of one statement. A token's Pos.Offset is its index.
type window struct {
	file      *File
	next, end int
}

func (w *window) Next() (lexer.Token, error) {
	for w.next < w.end && w.file.Tokens[w.next].Kind == scan.Dropped {
		w.next++
	}
	pos := lexer.Position{Offset: w.next}
	if w.next == w.end {
		return lexer.EOFToken(pos), nil
	}
	kind := w.file.Tokens[w.next].Kind
	value := kind.String()
	if value == "" {
		value = w.file.Text(w.next)
	}
	w.next++
	return lexer.Token{Type: lexer.TokenType(kind), Value: value, Pos: pos}, nil
}

func kindOf(token *lexer.Token) scan.Kind {
	if token.EOF() {
		return scan.EOF
	}
	return scan.Kind(token.Type)
}

func upgrade(file *File, start, end int) (*lexer.PeekingLexer, error) {
	return lexer.Upgrade(&window{file, start, end})
}

// apply parses the tokens from start up to end. It returns as much of the node as it read, and the
// first token that is not part of it. An error means that the node is incomplete.
func apply[T any](rule *participle.Parser[T], file *File, start, end int) (node *T, stop int, err error) {
	// participle copies its tokens up front. Trying ever longer prefixes keeps an early error cheap.
	const firstTry, growth = 256, 16
	for size := firstTry; ; size *= growth {
		edge := min(start+size, end)
		lex, err := upgrade(file, start, edge)
		if err != nil {
			return new(T), start, err
		}
		node, err = rule.ParseFromLexer(lex, participle.AllowTrailing(true))
		if stop = lex.Peek().Pos.Offset; stop < edge || edge == end {
			return node, stop, err
		}
	}
}
