package product

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/slab"
)

// A unit is a problem.Unit with its place in the key. Expanding a state reads every unit, so
// what that needs of them lies in a few shared arrays.
type unit struct {
	// fields has the one member's state, or else the number of members in each state.
	fields  []intern.Field
	states  []unitState
	letters []int32
	finals  []int32
	members int32
	counted bool
	// hasLoneMove tells that some state has just one move.
	hasLoneMove bool
	// mayBeDoomed tells that some state is.
	mayBeDoomed bool
	// own lists the letters that no other service has.
	own     []int32
	advance map[int32]*rewrites // by letter
}

type unitState struct {
	offers        []offer
	final, doomed bool
	// chore tells that the service has only a chore left. See [CommutingMoves].
	chore bool
}

// An offer is a move with the letter of all its outcomes, or else mixed.
type offer struct {
	move   *problem.Move
	letter int32
	// detour indexes those of the space.
	detour int32
}

const (
	mixed    = -1
	noDetour = 0
)

func newUnits(b *budget.Budget, p *problem.Problem, layout *intern.Layout) []unit {
	fields, states := slab.Arena[intern.Field]{Budget: b}, slab.Arena[unitState]{Budget: b}
	offers, letters := slab.Arena[offer]{Budget: b}, slab.Arena[int32]{Budget: b}
	units := budget.Make[unit](b, len(p.Units))
	for i, source := range p.Units {
		u := &units[i]
		u.members, u.counted = int32(len(source.Members)), len(source.Members) > 1
		u.states, u.letters = states.Make(len(source.States)), letters.Make(len(source.Letters))
		copy(u.letters, source.Letters)
		for s, state := range source.States {
			u.states[s] = unitState{offers: offers.Make(len(state.Moves)), final: state.Final, doomed: state.Distance == problem.Doomed}
			u.hasLoneMove = u.hasLoneMove || len(state.Moves) == 1
			u.mayBeDoomed = u.mayBeDoomed || u.states[s].doomed
			for k, move := range state.Moves {
				letter, same := move.Letter()
				if !same {
					letter = mixed
				}
				u.states[s].offers[k] = offer{move: move, letter: letter}
			}
			if state.Final {
				u.finals = append(u.finals, int32(s))
			}
		}
		count, most := 1, len(u.states)-1
		if u.counted {
			count, most = len(u.states), int(u.members)
		}
		u.fields = fields.Make(count)
		for k := range u.fields {
			u.fields[k] = layout.Field(most)
		}
	}
	return units
}

// unfinished returns the number of members that are not in a final state.
func (u *unit) unfinished(key []uint64) int32 {
	if !u.counted {
		if u.states[u.fields[0].Get(key)].final {
			return 0
		}
		return 1
	}
	count := u.members
	for _, s := range u.finals {
		count -= u.fields[s].Get(key)
	}
	return count
}

// shift moves one member from a state to another.
func (u *unit) shift(key []uint64, from, to int32) {
	if u.counted {
		u.fields[from].Add(key, -1)
		u.fields[to].Add(key, 1)
	} else {
		u.fields[0].Add(key, to-from)
	}
}

// forget clears what no longer matters of a retired unit, in a run that is lost or not.
func (u *unit) forget(key []uint64, isLost bool) {
	if isLost {
		u.reset(key)
	} else {
		u.mergeFinals(key)
	}
}

// reset puts every member in state 0.
func (u *unit) reset(key []uint64) {
	for _, field := range u.fields {
		field.Set(key, 0)
	}
	if u.counted {
		u.fields[0].Set(key, u.members)
	}
}

// mergeFinals puts the members that are in a final state into the first of those.
func (u *unit) mergeFinals(key []uint64) {
	if !u.counted {
		if u.states[u.fields[0].Get(key)].final {
			u.fields[0].Set(key, u.finals[0])
		}
		return
	}
	for _, s := range u.finals[1:] {
		u.fields[u.finals[0]].Add(key, u.fields[s].Get(key))
		u.fields[s].Set(key, 0)
	}
}
