package check

import (
	"slices"

	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

func always(result truth) test { return func([]int32) truth { return result } }

// test compiles a condition, which then stops where [site.condition] would.
func (c *compiler) test(t *syntax.Term) test {
	t = t.Unwrapped()
	c.room--
	switch {
	case c.room < 0:
	case c.isFixed(t):
		c.failed = false
		if result := c.condition(t); !c.failed {
			return always(result)
		}
	case t.Op == scan.Not:
		return negation(c.test(t.Args[0]))
	case t.Op == scan.And || t.Op == scan.Or:
		tests := make([]test, len(t.Args))
		for i, arg := range t.Args {
			tests[i] = c.test(arg)
		}
		return shortCircuit(truthOf(t.Op == scan.And), tests...)
	case t.Op == scan.Arrow:
		return shortCircuit(no, negation(c.test(t.Args[0])), c.test(t.Args[1]))
	case t.Op.IsComparison():
		return comparison(t.Op, c.operand(t.Args[0]), c.operand(t.Args[1]))
	case t.Op == scan.Name:
		if name := c.builtin(t); name == resolve.All || name == resolve.Any {
			return c.quantifier(t, truthOf(name == resolve.All))
		}
	}
	return always(undecided)
}

// quantifier unrolls a call of all or any over one small set that no variable changes.
func (c *compiler) quantifier(t *syntax.Term, neutral truth) test {
	over := t.Call.Over
	binder := over.Binders[0]
	if len(over.Binders) > 1 || c.file.Of(binder.Name) == nil || !c.isFixed(binder.Set.Term) {
		return always(undecided)
	}
	c.failed = false
	members := c.set(binder.Set.Term)
	if c.failed || members == nil || members.size > c.room {
		return always(undecided)
	}
	outer, tests := c.bound, make([]test, members.size)
	for i := range tests {
		c.bound = append(slices.Clip(outer), binding{c.file.Of(binder.Name), members.at(i)})
		tests[i] = c.test(t.Args[0])
		switch where := over.Where.Term; {
		case where == nil:
		case neutral == yes:
			tests[i] = shortCircuit(no, negation(c.test(where)), tests[i])
		default:
			tests[i] = shortCircuit(yes, c.test(where), tests[i])
		}
	}
	c.bound = outer
	return shortCircuit(neutral, tests...)
}

func negation(inner test) test { return func(values []int32) truth { return -inner(values) } }

// shortCircuit is a conjunction if neutral is yes, and a disjunction if it is no.
func shortCircuit(neutral truth, tests ...test) test {
	return func(values []int32) truth {
		for _, holds := range tests {
			if result := holds(values); result != neutral {
				return result
			}
		}
		return neutral
	}
}

func comparison(op scan.Kind, left, right operand) test {
	less, equal, greater := ordered(op, -1), ordered(op, 0), ordered(op, 1)
	return func(values []int32) truth {
		switch a, b := left.of(values), right.of(values); {
		case a == undefined || b == undefined:
			return undecided
		case a < b:
			return less
		case a > b:
			return greater
		}
		return equal
	}
}
