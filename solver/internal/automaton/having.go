package automaton

import "example.com/compc/solver/budget"

// Usable reports false only if a letter is in no accepted trace from the state that was last visited
// and found possible.
func (l *Landmarks) Usable(letter int32) bool { return l.usable(letter) }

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
