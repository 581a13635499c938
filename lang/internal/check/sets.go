package check

import (
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// set evaluates an expression where a set is needed. It returns nil if that is unknown.
func (s *site) set(t *syntax.Term) *set {
	v := s.evaluate(t)
	if v.kind != setValue {
		s.wrongKind(t.Range, v, "a set, such as `1..n`, a list or a table,")
		return nil
	}
	return v.ref.(*set)
}

func (s *site) list(t *syntax.Term) value {
	members, known := make([]value, len(t.Args)), true
	for i, arg := range t.Args {
		members[i] = s.evaluate(arg)
		if members[i].kind > cellValue {
			members[i] = s.wrongKind(arg.Range, members[i], "a number or a name")
		}
		known = known && members[i].kind != unknown
	}
	if !known {
		return value{}
	}
	return listOf(members)
}

func (s *site) interval(t *syntax.Term) value {
	low, lowKnown := s.integer(t.Args[0], "the start of a range")
	high, highKnown := s.integer(t.Args[1], "the end of a range")
	if !lowKnown || !highKnown {
		return value{}
	}
	return value{kind: setValue, ref: &set{max(high-low+1, 0), func(i int) value { return whole(int64(low + i)) }}}
}

// each visits every binding until a visit returns false. It reports whether it came to the end, and
// knew every set and condition on the way.
func (s *site) each(b *syntax.Binders, visit func() bool) bool {
	for _, binder := range b.Binders {
		if s.file.Of(binder.Name) == nil || s.file.Damaged(b.First) {
			s.fail()
			return false
		}
	}
	l := loop{s, b, visit, true}
	return l.bind(0) && l.known
}

type loop struct {
	*site
	*syntax.Binders
	visit func() bool
	known bool
}

// bind goes through the bindings of the binders from one on, and reports whether to go on.
func (l *loop) bind(index int) bool {
	if index == len(l.Binders.Binders) {
		holds := yes
		if l.Where.Term != nil {
			holds = l.condition(l.Where.Term)
		}
		l.known = l.known && holds != undecided
		return l.alive() && (holds != yes || l.visit())
	}
	binder := l.Binders.Binders[index]
	members := l.candidates(binder, l.Where.Term)
	if members == nil {
		l.known = false
		return true
	}
	what := rounds
	if l.values != nil {
		what = unfoldingRounds
	}
	if !l.spend(what, members.size, l.Range) {
		return false
	}
	slot := len(l.bound)
	l.bound = append(l.bound, binding{name: l.file.Of(binder.Name)})
	more := true
	for i := 0; more && i < members.size; i++ {
		l.bound[slot].value = members.at(i)
		more = l.bind(index + 1)
	}
	l.bound = l.bound[:slot]
	return more
}

// affordable counts a loop's bindings against the limit on what loops make, before any is made.
// inside returns what one binding makes.
func (s *site) affordable(b *syntax.Binders, inside func() bool) bool {
	within := true
	s.each(b, func() bool {
		within = inside()
		return within
	})
	return within && !s.halted
}

// A join is a conjunct of a where condition that equates a cell of the bound row with a value that
// is known before the row is.
type join struct {
	column *resolve.Object
	other  *syntax.Term
}

// candidates returns the members of a binder's set, less rows that the condition is sure to turn
// down. Looking those up keeps a loop over a table, inside a loop over its column, linear.
func (s *site) candidates(binder *syntax.Binder, where *syntax.Term) *set {
	row := s.file.Of(binder.Name)
	if where == nil || row.Over == nil || row.Over.Kind != resolve.Table || row.Over.Broken {
		return s.set(binder.Set.Term)
	}
	j, found := s.joins[binder]
	if !found {
		j = s.findJoin(row, where)
		s.joins[binder] = j
	}
	if j != nil {
		if rows, ok := s.column(j.column).matching(s.quiet().evaluate(j.other)); ok {
			return &set{len(rows), func(i int) value { return value{rowValue, int64(rows[i]), row.Over} }}
		}
	}
	return s.set(binder.Set.Term)
}

func (s *site) findJoin(row *resolve.Object, condition *syntax.Term) *join {
	t := condition.Unwrapped()
	for i, arg := range t.Args {
		switch t.Op {
		case scan.And:
			if j := s.findJoin(row, arg); j != nil {
				return j
			}
		case scan.Equal:
			later := func(o *resolve.Object) bool { return o.Kind == resolve.Bound && o.Index >= row.Index }
			if column := s.cellOf(row, arg.Unwrapped()); column != nil && !s.file.Mentions(t.Args[1-i].Range, later) {
				return &join{column, t.Args[1-i]}
			}
		}
	}
	return nil
}

// cellOf returns the column of a term that is a cell of a row, or nil.
func (s *site) cellOf(row *resolve.Object, t *syntax.Term) *resolve.Object {
	if !t.IsPath() || len(t.Path.Parts) != 2 || t.Last != t.First+2 || s.file.Of(t.Name()) != row {
		return nil
	}
	return s.file.Of(t.Path.Parts[1].Name)
}
