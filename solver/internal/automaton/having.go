package automaton

import "example.com/compc/solver/budget"

// Having tells the letters that have all of an effect in a live state.
func (a *Automaton) Having(state int32, effect Effect) []bool {
	effects := a.Effects(state)
	defer budget.Free(a.budget, effects)
	having := make([]bool, len(effects))
	for letter, e := range effects {
		having[letter] = e&effect == effect
	}
	return having
}
