package automaton

import "example.com/compc/solver/budget"

// A conjunct that is too large to build whole cannot be asked what its letters may yet do. But it
// should not hinder the reductions for services that it does not name. So its formula is searched
// for a plain reason why the steps in class 0 change nothing.

// An indifference is how a formula treats steps that it does not name.
type indifference uint8

const (
	// mayNotice: no reason was found.
	mayNotice indifference = iota
	// ignoresAll: such a step leaves every temporal term as it is, whichever facts hold.
	ignoresAll
	// onlyRejects: the formula is G of a condition on one step, so only facts are remembered.
	onlyRejects
	// ignoresRepeats: the formula has no atom but facts, neither counts nor speaks of the next step,
	// and no ignored event changes its facts. Such a step then shows what the one before did, and
	// the formula is invariant under stuttering.
	ignoresRepeats
)

// A fate is what a step that meets no action makes of a term, whichever facts hold.
type fate uint8

const (
	varies fate = iota
	fails
	passes
	// stays is for a term that is left to be met by the rest of the trace, or that combines such.
	stays
)

// A survey looks at each part of a formula once.
type survey struct {
	*terms
	fates map[term]fate
	// temporal counts the temporal terms, and unsteady those of them that do not stay.
	temporal, unsteady int
	// stutters is false if there is an action, a count or a next step.
	stutters bool
}

func (t *terms) indifferenceOf(f term, hasIgnored bool) indifference {
	u := &survey{terms: t, fates: map[term]fate{}, stutters: true}
	top := u.fate(f)
	switch s := t.shapes[f]; {
	case top == stays && u.unsteady == 0 && !u.speaksOfNow(f):
		return ignoresAll
	case s.kind == release && s.left == falseTerm && u.temporal == 1:
		return onlyRejects
	case u.stutters && !hasIgnored:
		return ignoresRepeats
	}
	return mayNotice
}

// speaksOfNow reports whether f speaks of the first step or the next outside any other temporal term.
func (u *survey) speaksOfNow(f term) bool {
	seen := map[term]bool{}
	for stack := []term{f}; len(stack) > 0; {
		f, stack = stack[len(stack)-1], stack[:len(stack)-1]
		u.budget.Tick(budget.Lookup)
		switch s := u.shapes[f]; {
		case s.kind == is, s.kind == isNot, s.kind == next, s.kind == weakNext:
			return true
		case (s.kind == both || s.kind == either) && !seen[f]:
			seen[f], stack = true, append(stack, s.left, s.right)
		}
	}
	return false
}

func (u *survey) fate(f term) fate {
	v, known := u.fates[f]
	if !known {
		u.budget.Tick(2 * budget.Lookup)
		v = u.judge(f)
		u.fates[f] = v
	}
	return v
}

func fateOf(truth bool) fate {
	if truth {
		return passes
	}
	return fails
}

func (u *survey) judge(f term) fate {
	s := u.shapes[f]
	switch s.kind {
	case constant:
		return fateOf(f == trueTerm)
	case is, isNot:
		if u.alphabet.list[s.n].isFact() {
			return varies
		}
		u.stutters = false
		return fateOf(s.kind == isNot)
	default:
	}
	left, right, steady := u.fate(s.left), u.fate(s.right), u.fate(s.steady)
	if s.kind == both || s.kind == either {
		return combineFates(s.kind == both, left, right)
	}
	var same bool
	switch s.kind {
	case until, release:
		same = left == fateOf(s.kind == until) && right == fateOf(s.kind == release)
	case atLeast, fewer:
		same = left == fateOf(s.kind == fewer)
	case within, outside:
		same = left == fails && right == fails && steady == passes
	default:
	}
	u.temporal++
	u.stutters = u.stutters && (s.kind == until || s.kind == release)
	if same {
		return stays
	}
	// X is read at once and leaves its operand, and with it a test for the end if that is needed.
	passing := (s.kind == next || s.kind == weakNext) && u.nullable[s.left] == (s.kind == weakNext) && !u.speaksOfNow(s.left)
	if !passing {
		u.unsteady++
	}
	return varies
}

func combineFates(and bool, x, y fate) fate {
	switch neutral, decisive := fateOf(and), fateOf(!and); {
	case x == decisive || y == decisive:
		return decisive
	case x == neutral:
		return y
	case y == neutral, x == y:
		return x
	}
	return varies
}

// isQuiet reports true only if a class changes nothing wherever it occurs in an accepted trace from
// a state.
func (c *Conjunct) isQuiet(state, class int32) bool {
	if c.Whole() {
		return !c.mayMove.Row(state).Has(class)
	}
	l := c.lazy
	return l.states[state].rest == always || l.events[class] == hidden || class == 0 && l.indifference != mayNotice
}

// staysLazy notes what can be known of a conjunct that is not built whole.
func (c *Conjunct) staysLazy() {
	l := c.lazy
	l.indifference = l.indifferenceOf(l.formula, c.ownIgnored != nil)
	// The first step repeats none.
	if l.indifference == ignoresRepeats && c.step(0, 0) != 0 {
		l.indifference = mayNotice
	}
	c.readsUnnamed = l.indifference != ignoresAll
}
