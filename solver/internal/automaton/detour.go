package automaton

import (
	"encoding/binary"
	"slices"
)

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

// AppendKey appends a text that is equal only for equal detours.
func (d Detour) AppendKey(text []byte) []byte {
	text = binary.AppendVarint(text, int64(len(d)))
	for _, place := range d {
		text = binary.AppendVarint(append(text, byte(truth(place.Final))), int64(len(place.Steps)))
		for _, step := range place.Steps {
			text = binary.AppendVarint(binary.AppendVarint(text, int64(step.Letter)), int64(step.To))
		}
	}
	return text
}

func (d Detour) letters() (letters []int32) {
	for _, place := range d {
		for _, step := range place.Steps {
			letters = append(letters, step.Letter)
		}
	}
	return letters
}

// Skip is the rewrite that deletes the letters of a walk that begins now.
func (a *Automaton) Skip(detour Detour, withheld []int32) *Rewrite {
	r, later := a.newRewrite(detour.letters()), detour[1:].letters()
	r.onlyNow = slices.DeleteFunc(detour[:1].letters(), func(letter int32) bool { return slices.Contains(later, letter) })
	r.compile = func(conjunct int32, m *comparisons) test {
		return m.skipping(a.classesOf(conjunct, detour), a.classesWithin(conjunct, withheld))
	}
	return r
}

// SkipLater is the rewrite that deletes the letters of a walk that begins at some time, before
// which the earlier letters are withheld. Only ensured conjuncts are asked about traces without it.
func (a *Automaton) SkipLater(detour Detour, earlier, withheld []int32) *Rewrite {
	r := a.newRewrite(detour.letters())
	r.compile = func(conjunct int32, m *comparisons) test {
		local, excluded := a.classesOf(conjunct, detour), a.classesWithin(conjunct, earlier)
		during := a.classesWithin(conjunct, withheld)
		skipNow := m.skipping(local, during)
		claim := m.invariant(describe("later", local, excluded, during), func(p pair, follow func(pair)) bool {
			m.together(p, excluded, follow)
			return skipNow(p.x, p.y) && (!m.Ensured || m.acceptsToo(p))
		})
		return func(original, changed int32) bool { return m.holds(claim, pair{x: original, y: changed}) }
	}
	return r
}

// maxWalked bounds the pairs of a place and a state that AfterDetour follows.
const maxWalked = 64

// AfterDetour returns the state after a walk that nothing comes between, if it is the same live one
// for every walk.
func (a *Automaton) AfterDetour(state int32, detour Detour) (after int32, same bool) {
	after = Dead
	walked := []pair{{x: state}}
	for i := 0; i < len(walked); i++ {
		for _, step := range detour[walked[i].place].Steps {
			next := pair{x: a.Step(walked[i].x, step.Letter), place: step.To}
			switch {
			case next.x == Dead, len(walked) > maxWalked, step.To == 0 && after != Dead && after != next.x:
				return Dead, false
			case step.To == 0:
				after = next.x
			case !slices.Contains(walked, next):
				walked = append(walked, next)
			}
		}
	}
	return after, after != Dead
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
func (m *comparisons) skipping(detour Detour, excluded []int32) test {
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
	claim := m.invariant(describe("skip", detour, excluded), func(p pair, follow func(pair)) bool {
		if (m.Ensured || detour[p.place].Final) && !m.acceptsToo(p) {
			return false
		}
		m.together(p, excluded, follow)
		return walk(p, follow)
	})
	return func(original, changed int32) bool {
		ok := true
		return walk(pair{original, changed, 0}, func(p pair) { ok = ok && m.holds(claim, p) }) && ok
	}
}
