package automaton

import (
	"fmt"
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
	// mentioning lists the conjuncts that name one of the letters.
	mentioning []int32
	// compile returns the test of a conjunct's states, which tests keeps.
	compile func(conjunct int32, m *comparisons) func(state int32) bool
	tests   map[int32]func(state int32) bool
}

func (a *Automaton) newRewrite(letters []int32) *Rewrite {
	r := &Rewrite{automaton: a, tests: map[int32]func(int32) bool{}}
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
func (r *Rewrite) Harmless(state int32) bool {
	harms := func(conjunct int32) bool { return !r.harmlessTo(conjunct, r.automaton.Part(state, int(conjunct))) }
	return len(r.letters) == 0 || !slices.ContainsFunc(r.mentioning, harms) && !slices.ContainsFunc(r.automaton.unnamedReaders, harms)
}

func (r *Rewrite) harmlessTo(conjunct, state int32) bool {
	a, c := r.automaton, r.automaton.Conjuncts[conjunct]
	a.budget.Tick(budget.Lookup)
	if !c.Whole() {
		return !slices.ContainsFunc(r.letters, func(letter int32) bool {
			class := a.class(conjunct, letter)
			return !c.isQuiet(state, class) || c.step(state, class) == Dead
		})
	}
	if r.tests[conjunct] == nil {
		a.budget.Reserve(3 * budget.MapEntry)
		a.budget.Tick(8 * budget.Lookup)
		r.tests[conjunct] = r.compile(conjunct, c.compared(a.budget))
	}
	return r.tests[conjunct](state)
}

// Advance is the rewrite that takes the first occurrence of a letter to the front. It also puts the
// letter in front of a trace that lacks it, but only ensured conjuncts are asked about those.
func (a *Automaton) Advance(letter int32, withheld []int32) *Rewrite {
	r := a.newRewrite([]int32{letter})
	r.compile = func(conjunct int32, m *comparisons) func(int32) bool {
		class, excluded := a.class(conjunct, letter), a.classesWithin(conjunct, withheld)
		// The first run has yet to read the letter, and the second began with it.
		claim := m.invariant(fmt.Sprint("advance", class, excluded), func(p pair, follow func(pair)) bool {
			if p.x == p.y && !m.mayMove.Row(p.x).Has(class) {
				return true
			}
			m.together(p, excluded, follow)
			return m.includes(m.after(p.x, class), p.y) && (!m.Ensured || m.acceptsToo(p))
		})
		return func(state int32) bool {
			next := m.after(state, class)
			return next == state && !m.mayMove.Row(state).Has(class) || m.holds(claim, pair{x: state, y: next})
		}
	}
	return r
}

// A Detour is the walks of a service that begin with one move and end when it is back where it was.
// Place 0 is that state, and has the outcomes of that move alone.
type Detour []Place

// A Place is a state of a service on a Detour.
type Place struct {
	// Final tells that a successful run may end while the service is here.
	Final bool
	Steps []Step
}

// A Step is an outcome of a move, and leads to the place To.
type Step struct {
	Letter, To int32
}

// Skip is the rewrite that deletes the letters of a walk that begins now.
func (a *Automaton) Skip(detour Detour, withheld []int32) *Rewrite {
	var letters []int32
	for _, place := range detour {
		for _, step := range place.Steps {
			letters = append(letters, step.Letter)
		}
	}
	r := a.newRewrite(letters)
	r.compile = func(conjunct int32, m *comparisons) func(int32) bool {
		return m.skipping(a.classesOf(conjunct, detour), a.classesWithin(conjunct, withheld))
	}
	return r
}

// noClass stands for Hidden, which no conjunct reads.
const noClass = -1

// classesOf returns the detour with a conjunct's classes for letters.
func (a *Automaton) classesOf(conjunct int32, detour Detour) Detour {
	local := make(Detour, len(detour))
	for i, place := range detour {
		local[i].Final = place.Final
		for _, step := range place.Steps {
			class := int32(noClass)
			if step.Letter != Hidden {
				class = a.class(conjunct, step.Letter)
			}
			local[i].Steps = append(local[i].Steps, Step{class, step.To})
		}
	}
	return local
}

// skipping compares a first run, which reads the walk's classes, with a second, which does not.
func (m *comparisons) skipping(detour Detour, excluded []int32) func(state int32) bool {
	// unnoticed reports whether nothing after the first step can lead from a state to another.
	unnoticed := func(state int32) bool {
		moves := func(s Step) bool { return s.Letter != noClass && m.mayMove.Row(state).Has(s.Letter) }
		return !slices.ContainsFunc(detour[1:], func(p Place) bool { return slices.ContainsFunc(p.Steps, moves) })
	}
	// walk follows the steps from the pair's place, and checks those that end the walk.
	walk := func(p pair, follow func(pair)) bool {
		for _, step := range detour[p.place].Steps {
			next := pair{p.x, p.y, step.To}
			if step.Letter != noClass {
				next.x = m.after(p.x, step.Letter)
			}
			switch {
			case next.x == Dead, next.x == next.y && unnoticed(next.x):
			case step.To != 0:
				follow(next)
			case !m.includes(next.x, next.y):
				return false
			}
		}
		return true
	}
	claim := m.invariant(fmt.Sprint("skip", detour, excluded), func(p pair, follow func(pair)) bool {
		if (m.Ensured || detour[p.place].Final) && !m.acceptsToo(p) {
			return false
		}
		m.together(p, excluded, follow)
		return walk(p, follow)
	})
	return func(state int32) bool {
		ok := true
		return walk(pair{state, state, 0}, func(p pair) { ok = ok && m.holds(claim, p) }) && ok
	}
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
