package syntax

import (
	"math"
	"reflect"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/ebnf"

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
	// fields lists, for each rule's struct, those that capture other nodes.
	fields map[reflect.Type][]field

	types  map[string]reflect.Type
	starts map[string]*op
	ops    []*op
}

type field struct {
	index []int
	role  Role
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
		classes: map[string]class{}, fields: map[reflect.Type][]field{},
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
	g.reflect(reflect.TypeFor[Decls]())
	g.compile(rules)
	g.analyse()
	return g
})

// reflect records a rule's struct, and those that it uses. It returns the role of each @@ in order.
func (g *grammar) reflect(t reflect.Type) (roles []Role) {
	_, known := g.types[t.Name()]
	g.types[t.Name()] = t
	for _, f := range reflect.VisibleFields(t) {
		role := Role(f.Tag.Get("role"))
		captures := strings.Count(f.Tag.Get("parser"), "@@")
		for range captures {
			roles = append(roles, role)
		}
		if captures == 0 || known {
			continue
		}
		g.fields[t] = append(g.fields[t], field{f.Index, role})
		child := f.Type
		for child.Kind() != reflect.Struct {
			child = child.Elem()
		}
		g.reflect(child)
	}
	return roles
}
