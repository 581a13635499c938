package product

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// This file has the rule CommutingMoves, as far as it concerns a choice among moves.

// A job is a letter that only memoryless services have.
type job struct {
	letter  int32
	units   []int32
	advance rewrites
}

// findJobs marks the chores, and lists the jobs.
func (sp *Space) findJobs() {
	sp.jobs = budget.Make[*job](sp.budget, sp.Automaton.Letters)
	if sp.Limits != nil || sp.Worth != nil || sp.Automaton.Start == automaton.Dead {
		return
	}
	inert := budget.Make[bool](sp.budget, len(sp.jobs))
	sp.inert = inert
	if sp.rules&UselessMoves != 0 {
		sp.trips = map[int32]*trips{}
	}
	for letter := range inert {
		inert[letter] = sp.offerers[letter] != nil && sp.Automaton.Inert(int32(letter))
	}
	memoryless := make([]bool, len(sp.units))
	for i := range sp.units {
		memoryless[i] = sp.units[i].markChores(sp.budget, inert)
		sp.mayBeDue = sp.mayBeDue || sp.trips != nil && len(sp.units[i].finals) == 1 && sp.Features&problem.Observes != 0
	}
	for letter, units := range sp.offerers {
		if units != nil && !inert[letter] && !slices.ContainsFunc(units, func(u int32) bool { return !memoryless[u] }) {
			sp.jobs[letter], sp.mayBeDue = &job{letter: int32(letter), units: units}, true
		}
	}
}

// markChores marks the states in which a unit has only a chore left, and reports whether the unit
// is memoryless.
func (u *unit) markChores(b *budget.Budget, inert []bool) (memoryless bool) {
	noticed := slices.DeleteFunc(slices.Clone(u.letters), func(letter int32) bool { return inert[letter] })
	if u.mayBeDoomed || len(u.finals) > 1 && len(noticed) > 0 {
		return false
	}
	isNoticed := func(o offer) bool {
		return slices.ContainsFunc(o.move.Letters, func(letter int32) bool { return !inert[letter] })
	}
	b = b.Scope()
	defer b.Close()
	before := budget.Make[[]int32](b, len(u.states))
	var queue []int32
	for s := range u.states {
		state := &u.states[s]
		b.Tick(16 * len(state.offers))
		state.chore = !state.final && !slices.ContainsFunc(state.offers, isNoticed)
		if !state.final && !state.chore {
			queue = append(queue, int32(s))
		}
		for _, o := range state.offers {
			for _, to := range o.move.Targets {
				if state.chore && to != problem.Doomed {
					before[to] = budget.Append(b, before[to], int32(s))
				}
			}
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, s := range before[queue[i]] {
			if u.states[s].chore {
				u.states[s].chore, queue = false, append(queue, s)
			}
		}
	}
	goesOn := func(to int32) bool { return to != problem.Doomed && !u.states[to].final && !u.states[to].chore }
	repeats := func(o offer) bool {
		return isNoticed(o) && (o.letter == mixed || slices.ContainsFunc(o.move.Targets, goesOn))
	}
	return len(noticed) == 1 && len(u.finals) == 1 &&
		!slices.ContainsFunc(u.states, func(s unitState) bool { return slices.ContainsFunc(s.offers, repeats) })
}

// isReady reports whether a job's next occurrence can as well come now.
func (sp *Space) isReady(v *view, j *job) bool {
	advance := func(a *automaton.Automaton) *automaton.Rewrite { return a.Advance(j.letter, []int32{j.letter}) }
	return !v.isLost && (sp.isNext(v, j.letter) || sp.harmless(&j.advance, v, advance))
}

// isNext reports whether none but inert letters can come before a letter. A run that fails may lack
// the letter, so this tells nothing where those must meet what is ensured.
func (sp *Space) isNext(v *view, letter int32) bool {
	others := v.noticed
	if v.allows(letter) && sp.isNoticed(letter) {
		others--
	}
	return others == 0 && sp.Automaton.Ensured == nil
}

// workers returns the units that may move toward a job: all if every service is in its final state,
// and the one that is not if there is just one.
func (sp *Space) workers(key []uint64, j *job) (units []int32, found bool) {
	units, busy := j.units, int32(0)
	for i, u := range j.units {
		if count := sp.units[u].unfinished(key); count > 0 {
			units, busy = j.units[i:i+1], busy+count
		}
	}
	return units, busy <= 1
}
