package product

import (
	"slices"

	"example.com/compc/solver/internal/problem"
)

// This file serves those who explore a part of a space by rules of their own.

// Viable reports whether Choice may be given a move in a state.
func (sp *Space) Viable(s int32, move *problem.Move) bool {
	key := sp.key(s)
	return (&expander{Space: sp}).isViable(key, sp.examine(sp.viewOf(key)), move)
}

// Forget returns the state in which some units, which have one member each and are in a final
// state, are in their first final state instead. It stands for s as long as they never move again.
func (sp *Space) Forget(s int32, units []int32) int32 {
	key := slices.Clone(sp.key(s))
	for _, u := range units {
		sp.units[u].mergeFinals(key)
	}
	return sp.Add(key)
}
