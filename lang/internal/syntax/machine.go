package syntax

import (
	"math"
	"reflect"
	"strconv"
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

func (g *grammar) compile(rules *ebnf.EBNF) {
	for _, rule := range rules.Productions {
		g.starts[rule.Production] = g.add(&op{kind: choose})
	}
	for _, rule := range rules.Productions {
		c := compiler{g, g.reflect(g.types[rule.Production])}
		start := g.starts[rule.Production]
		c.alternatives(rule.Expression, start).next = g.add(&op{kind: exit})
	}
	end := g.add(&op{kind: match, next: g.add(&op{kind: exit})})
	end.first.add(class(scan.EOF))
	g.root = &op{next: g.add(&op{kind: call, inner: g.starts[rules.Productions[0].Production], next: end})}
}

func (g *grammar) add(o *op) *op {
	o.order, g.ops = len(g.ops), append(g.ops, o)
	return o
}

// A compiler compiles one rule. Each method appends ops after a given one, and returns the last.
// A choose with no inner does nothing, and serves to join paths.
type compiler struct {
	*grammar
	roles []Role
}

func (c *compiler) then(last, o *op) *op {
	last.next = c.add(o)
	return o
}

func (c *compiler) alternatives(e *ebnf.Expression, last *op) *op {
	join := c.add(&op{kind: choose})
	for i, sequence := range e.Alternatives {
		end := last
		if i < len(e.Alternatives)-1 {
			end = c.add(&op{kind: choose})
			last = c.then(last, &op{kind: choose, inner: end})
		}
		for _, term := range sequence.Terms {
			end = c.repetition(term, end)
		}
		end.next = join
	}
	return join
}

func (c *compiler) repetition(t *ebnf.Term, last *op) *op {
	if t.Repetition == "" {
		return c.term(t, last)
	}
	fork := c.then(last, &op{kind: choose, inner: c.add(&op{kind: choose})})
	end, join := c.term(t, fork.inner), c.then(fork, &op{kind: choose})
	switch t.Repetition {
	case "?":
		end.next = join
	case "*":
		end.next = fork
	default:
		panic("the grammar has the unsupported repetition " + t.Repetition)
	}
	return join
}

func (c *compiler) term(t *ebnf.Term, last *op) *op {
	switch {
	case t.Literal != "":
		o := &op{kind: match}
		o.first.add(c.classOfLiteral(t.Literal))
		return c.then(last, o)
	case t.Token != "":
		return c.then(last, &op{kind: match, name: anyName})
	case t.Name != "":
		o := &op{kind: call, name: t.Name, inner: c.starts[t.Name], role: c.roles[0]}
		c.roles = c.roles[1:]
		if o.inner == nil {
			o.kind = match
		}
		return c.then(last, o)
	case t.Group.Lookahead == ebnf.LookaheadAssertionNone:
		return c.alternatives(t.Group.Expr, last)
	}
	o := &op{kind: look, inner: c.add(&op{kind: choose})}
	if t.Group.Lookahead == ebnf.LookaheadAssertionNegative {
		o.kind = lookNot
	}
	c.alternatives(t.Group.Expr, o.inner).next = c.add(&op{kind: exit})
	return c.then(last, o)
}

func (g *grammar) classOfLiteral(quoted string) class {
	text, _ := strconv.Unquote(quoted)
	c, known := g.classes[text]
	if !known {
		c = class(len(g.spellings))
		g.classes[text], g.spellings = c, append(g.spellings, text)
	}
	return c
}

// isWord reports whether tokens of a class are scanned as names.
func isWord(c class) bool {
	return c >= class(scan.KindCount) || c == class(scan.Is) || c == class(scan.Table)
}

// analyse works out what each op can take next, and how soon it can end its rule.
func (g *grammar) analyse() {
	const far = 1 << 20
	skip := func(o *op) *op {
		for o != nil && o.kind == choose && o.inner == nil {
			o = o.next
		}
		return o
	}
	for _, o := range g.ops {
		o.next, o.inner, o.shortest = skip(o.next), skip(o.inner), far
		if o.kind == match && o.name != "" {
			o.first = g.classesOf(o.name)
		}
	}
	for changed := true; changed; {
		changed = false
		for i := len(g.ops) - 1; i >= 0; i-- {
			o := g.ops[i]
			before := *o
			o.update()
			o.shortest = min(o.shortest, far)
			changed = changed || *o != before
		}
	}
}

func (g *grammar) classesOf(name string) (set classSet) {
	t := reflect.New(g.types[name]).Interface().(terminal)
	for i := range g.spellings {
		if c := class(i); name == anyName && isWord(c) || c < class(scan.KindCount) && t.accepts(scan.Kind(c)) {
			set.add(c)
		}
	}
	return set
}

func (o *op) update() {
	switch {
	case o.kind == exit:
		o.empty, o.shortest = true, 0
	case o.kind == match:
		o.shortest = 1 + o.next.shortest
	case o.kind == call:
		o.first, o.empty, o.shortest = o.inner.first, o.inner.empty && o.next.empty, o.inner.shortest+o.next.shortest
		if o.inner.empty {
			o.first = o.first.union(o.next.first)
		}
	case o.kind == choose && o.inner != nil:
		o.first, o.empty = o.inner.first.union(o.next.first), o.inner.empty || o.next.empty
		o.shortest = min(o.inner.shortest, o.next.shortest)
	default:
		o.first, o.empty, o.shortest = o.next.first, o.next.empty, o.next.shortest
	}
}
