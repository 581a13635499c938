package automaton

import (
	"encoding/binary"
	"slices"

	"example.com/compc/solver/budget"
)

// A Rewrite is a way to change the rest of a trace, of which one can ask whether it does no harm.
// It does none if each conjunct that accepts a trace accepts the changed one. So it is enough to
// compare runs of one conjunct at a time, among those that read the letters involved.
//
// Withheld letters are those that cannot occur in the stretch of the trace that is changed, since
// only the service whose moves are being rewritten has them.
type Rewrite struct {
	automaton *Automaton
	letters   []int32
	// onlyNow lists those of the letters that are deleted from the front of the trace and nowhere else.
	onlyNow []int32
	// mentioning lists the conjuncts that name one of the letters.
	mentioning []int32
	// compile returns a conjunct's test, which tests keeps.
	compile func(conjunct int32, m *comparisons) test
	tests   map[int32]test
}

// A test compares the original trace from one state of a conjunct with the changed one from another.
type test func(original, changed int32) bool

func (a *Automaton) newRewrite(letters []int32) *Rewrite {
	r := &Rewrite{automaton: a, tests: map[int32]test{}}
	r.letters = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(letters))), func(letter int32) bool { return letter == Hidden })
	for _, letter := range r.letters {
		for _, m := range a.mentions[letter] {
			r.mentioning = append(r.mentioning, m.conjunct)
		}
	}
	slices.Sort(r.mentioning)
	r.mentioning = slices.Compact(r.mentioning)
	a.budget.Reserve(256 + 4*cap(r.mentioning))
	a.budget.Tick(4*budget.Lookup + 8*cap(r.mentioning))
	return r
}

// Harmless reports true only if the rewrite does no harm to any trace from a live state.
func (r *Rewrite) Harmless(state int32) bool { return r.HarmlessAfter(state, state) }

// HarmlessAfter is Harmless where the changed trace goes on from another state, which the rewrite's
// letters lead to.
func (r *Rewrite) HarmlessAfter(state, after int32) bool {
	harms := func(conjunct int32) bool {
		return !r.harmlessTo(conjunct, r.automaton.Part(state, int(conjunct)), r.automaton.Part(after, int(conjunct)))
	}
	return len(r.letters) == 0 || !slices.ContainsFunc(r.mentioning, harms) && !slices.ContainsFunc(r.automaton.unnamedReaders, harms)
}

func (r *Rewrite) harmlessTo(conjunct, state, after int32) bool {
	a, c := r.automaton, r.automaton.Conjuncts[conjunct]
	a.budget.Tick(budget.Lookup)
	if !c.Whole() {
		return !slices.ContainsFunc(r.letters, func(letter int32) bool {
			class := a.class(conjunct, letter)
			next := c.step(state, class)
			return next == Dead || !c.isQuiet(state, class) && (next != state || !slices.Contains(r.onlyNow, letter))
		})
	}
	if r.tests[conjunct] == nil {
		a.budget.Reserve(3 * budget.MapEntry)
		a.budget.Tick(8 * budget.Lookup)
		r.tests[conjunct] = r.compile(conjunct, c.compared(a.budget))
	}
	return r.tests[conjunct](state, after)
}

// describe returns a text that is equal only for invariants of one kind about the same things.
func describe(kind string, detour Detour, lists ...[]int32) string {
	text := detour.AppendKey([]byte(kind))
	for _, list := range lists {
		text = binary.AppendVarint(text, int64(len(list)))
		for _, class := range list {
			text = binary.AppendVarint(text, int64(class))
		}
	}
	return string(text)
}

// Advance is the rewrite that takes the first occurrence of a letter to the front. It also puts the
// letter in front of a trace that lacks it, but only ensured conjuncts are asked about those.
func (a *Automaton) Advance(letter int32, withheld []int32) *Rewrite {
	r := a.newRewrite([]int32{letter})
	r.compile = func(conjunct int32, m *comparisons) test {
		class, excluded := a.class(conjunct, letter), a.classesWithin(conjunct, withheld)
		// The first run has yet to read the letter, and the second began with it.
		claim := m.invariant(describe("advance", nil, []int32{class}, excluded), func(p pair, follow func(pair)) bool {
			if p.x == p.y && !m.mayMove.Row(p.x).Has(class) {
				return true
			}
			m.together(p, excluded, follow)
			return m.includes(m.after(p.x, class), p.y) && (!m.Ensured || m.acceptsToo(p))
		})
		return func(state, _ int32) bool {
			next := m.after(state, class)
			return next == state && !m.mayMove.Row(state).Has(class) || m.holds(claim, pair{x: state, y: next})
		}
	}
	return r
}

// Inert reports whether a letter never changes the state, nor kills it.
func (a *Automaton) Inert(letter int32) bool {
	for c, class := range a.readers(letter) {
		if !c.Whole() {
			return false
		}
		for s := range int32(len(c.Accepting)) {
			a.budget.Tick(2)
			if c.Row(s)[class] != s {
				return false
			}
		}
	}
	return true
}
