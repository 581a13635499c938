package syntax

import (
	"reflect"
	"strconv"

	"github.com/alecthomas/participle/v2/ebnf"

	"example.com/compc/lang/internal/scan"
)

func (g *grammar) compile(rules *ebnf.EBNF) {
	for _, rule := range rules.Productions {
		g.starts[rule.Production] = g.add(&op{kind: choose})
	}
	for _, rule := range rules.Productions {
		c := compiler{g, g.layouts[g.types[rule.Production]].roles}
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
