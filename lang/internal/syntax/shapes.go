package syntax

import (
	"github.com/alecthomas/participle/v2"

	"example.com/compc/lang/internal/declare"
	"example.com/compc/lang/internal/scan"
)

// A long file repeats a few shapes of statement with other names and numbers. participle works by
// reflection, which is several times slower than copying a tree, so it is asked once for each shape.

// longestShape bounds the tokens of a shape. Longer statements seldom repeat.
const longestShape = 64

// A movable node can be copied to another statement of the same shape.
type movable interface{ moved(m move) any }

// A shape is the node of the first statement that had it, and where that starts.
type shape struct {
	node  movable
	first int
}

// shapeKey appends all that the grammar can tell apart in the statement from pos up to end. It
// returns nothing for one that is not worth remembering, or whose rule looks at the text of names.
func (p *parser) shapeKey(key []byte, end int) []byte {
	if end-p.pos > longestShape || p.kind(p.pos) == scan.Expect {
		return nil
	}
	for token := p.pos; token < end; token++ {
		kind := p.kind(token)
		if kind == scan.Name && p.kind(token+1) == scan.LParen && declare.Counts(p.NameAt(token).Text) {
			kind = scan.KindCount
		}
		key = append(key, byte(kind))
	}
	return key
}

// applyCached is apply for the statement from pos up to end.
func applyCached[T any](p *parser, rule *participle.Parser[T], end int) (*T, int, error) {
	var buffer [longestShape]byte
	key := p.shapeKey(buffer[:0], end)
	if known, ok := p.shapes[string(key)]; ok {
		return known.node.moved(move{p.File, p.pos - known.first}).(*T), end, nil
	}
	node, stop, err := apply(rule, p.File, p.pos, end)
	if m, ok := any(node).(movable); ok && key != nil && err == nil && stop == end {
		p.shapes[string(key)] = shape{m, p.pos}
	}
	return node, stop, err
}

// A move shifts nodes by some tokens, and gives them the text that is there.
type move struct {
	file *File
	by   int
}

func each[T any](items []T, f func(T) T) []T {
	if items == nil {
		return nil
	}
	out := make([]T, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

func (m move) name(n Name) Name {
	if n == (Name{}) {
		return n
	}
	return m.file.NameAt(n.Token + m.by)
}

func (m move) expr(e *Expr) *Expr {
	if e == nil {
		return nil
	}
	out := *e
	out.Range, out.Args = Range{e.First + m.by, e.Last + m.by}, each(e.Args, m.expr)
	switch e.Op {
	case scan.Name:
		out.Text = m.file.NameAt(out.First).Text
	case scan.Number, scan.BadNumber:
		out.Text = m.file.Text(out.First)
	}
	return &out
}

func (m move) arithmetic(a Arithmetic) Arithmetic { return Arithmetic{m.expr(a.Expr)} }

func (m move) outcome(o Outcome) Outcome {
	return Outcome{m.name(o.Target), m.arithmetic(o.Probability)}
}

func (c *Const) moved(m move) any { return &Const{m.name(c.Name), m.arithmetic(c.Value)} }

func (f *Formula) moved(m move) any {
	return &Formula{m.name(f.Name), each(f.Params, m.name), LTLf{m.expr(f.Value.Expr)}}
}

func (s *Service) moved(m move) any {
	return &Service{m.name(s.Name), m.arithmetic(s.Size), m.name(s.Template), each(s.Args, m.arithmetic)}
}

func (s *StateHeader) moved(m move) any { return &StateHeader{s.Marks, m.name(s.Name)} }

func (t *Transition) moved(m move) any {
	return &Transition{Action: m.name(t.Action), Outcomes: each(t.Outcomes, m.outcome), Cost: m.arithmetic(t.Cost)}
}

func (t *Task) moved(m move) any { return &Task{m.name(t.Name), each(t.Using, m.name)} }

func (c *Clause) moved(m move) any {
	return &Clause{Require: LTLf{m.expr(c.Require.Expr)}, Ignore: each(c.Ignore, m.name)}
}
