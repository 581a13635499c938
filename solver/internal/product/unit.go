package product

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/community"
	"example.com/compc/solver/internal/intern"
)

// A unit is a community.Unit with its place in the key. Expanding a state reads every unit, so
// what that needs of them lies in a few shared arrays.
type unit struct {
	// fields has the one member's state, or else the number of members in each state.
	fields  []intern.Field
	states  []unitState
	letters []int32
	finals  []int32
	members int32
	counted bool
}

type unitState struct {
	offers []offer
	final  bool
}

type offer struct {
	letter, label int32
}

func newUnits(b *budget.Budget, c *community.Community, layout *intern.Layout) []unit {
	fields, states := budget.Arena[intern.Field]{Budget: b}, budget.Arena[unitState]{Budget: b}
	offers, letters := budget.Arena[offer]{Budget: b}, budget.Arena[int32]{Budget: b}
	units := budget.Make[unit](b, len(c.Units))
	for i, source := range c.Units {
		u := &units[i]
		u.members, u.counted = int32(len(source.Members)), len(source.Members) > 1
		u.states, u.letters = states.Make(len(source.States)), letters.Make(len(source.Letters))
		copy(u.letters, source.Letters)
		for s, state := range source.States {
			u.states[s] = unitState{offers.Make(len(state.Moves)), state.Final}
			for k, move := range state.Moves {
				u.states[s].offers[k] = offer{move.Letter, move.Label}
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
