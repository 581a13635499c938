package syntax

import (
	"math"
	"reflect"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/ebnf"
	"github.com/alecthomas/participle/v2/lexer"

	"example.com/compc/lang/internal/scan"
)

// A class is what the grammar can tell of a token: a [scan.Kind], or past those a word that is a
// keyword in some places and a name elsewhere.
type class uint8

// A classSet has a bit for each class.
type classSet [4]uint64

func (s *classSet) add(c class)      { s[c/64] |= 1 << (c % 64) }
func (s *classSet) has(c class) bool { return s[c/64]&(1<<(c%64)) != 0 }

func (s classSet) union(t classSet) classSet {
	return classSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

// A grammar is participle's parser, and the same rules as a pushdown automaton. The automaton is
// compiled from the EBNF that the parser prints, so it knows no rule of its own.
type grammar struct {
	parser *participle.Parser[Decls]
	// root is an op whose next is the start of a file.
	root *op
	// spellings has the text of each class that has one, and classes is the reverse.
	spellings []string
	classes   map[string]class
	// layouts describes the struct of each rule and terminal.
	layouts map[reflect.Type]*layout
	// statements has the rules that blocks hold, by name.
	statements map[string]statementRule

	types  map[string]reflect.Type
	starts map[string]*op
	ops    []*op
}

type opKind uint8

const (
	// match takes a token of one of its classes.
	match opKind = iota
	// choose goes to inner if that takes the token, and otherwise to next.
	choose
	// call runs the rule that starts at inner, and exit ends a rule.
	call
	exit
	// look goes on only if the tokens ahead match inner, and lookNot only if they do not.
	look
	lookNot
)

// An op is an instruction of the automaton.
type op struct {
	kind        opKind
	next, inner *op
	// name is that of the rule or terminal that it calls or matches, and is empty for a literal.
	name string
	role Role
	// order is its place in the grammar's text.
	order int
	// first has the classes that it can take next within its rule, and empty tells whether it can end
	// the rule without any.
	first classSet
	empty bool
	// shortest counts the fewest tokens that end the rule from here.
	shortest int
}

// anyName is the name of the terminal that takes every name.
const anyName = "Name"

var language = sync.OnceValue(func() *grammar {
	// The limits on a file's size bound every repetition.
	participle.MaxIterations = math.MaxInt
	g := &grammar{
		parser:  participle.MustBuild[Decls](participle.Lexer(scanned{}), participle.UseLookahead(0)),
		classes: map[string]class{}, layouts: map[reflect.Type]*layout{}, statements: map[string]statementRule{},
		types: map[string]reflect.Type{}, starts: map[string]*op{},
	}
	for kind := range scan.KindCount {
		g.spellings = append(g.spellings, kind.String())
		if kind.String() != "" {
			g.classes[kind.String()] = class(kind)
		}
	}
	rules, err := ebnf.ParseString(g.parser.String())
	if err != nil {
		panic(err)
	}
	g.describe(reflect.TypeFor[Decls]())
	for _, add := range statementRules {
		add(g)
	}
	g.compile(rules)
	g.analyse()
	return g
})

// A statementRule parses one kind of statement.
type statementRule struct {
	layout *layout
	parse  func(*lexer.PeekingLexer) (any, error)
}

// addStatement lets the grammar start at the rule S.
func addStatement[S any](g *grammar) {
	parser, err := participle.ParserForProduction[S](g.parser)
	if err != nil {
		panic(err)
	}
	t := reflect.TypeFor[S]()
	g.statements[t.Name()] = statementRule{g.layouts[t], func(lex *lexer.PeekingLexer) (any, error) { return parser.ParseFromLexer(lex) }}
}
