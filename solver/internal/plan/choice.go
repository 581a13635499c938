package plan

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
)

// A choice is a conjunct that can be waiting for one of several classes of letters, as an exclusive
// choice is. No single class is a landmark then.
type choice struct {
	conjunct int
	// letters has, by the conjunct's state, those that it is waiting for.
	letters [][]int32
	// weight grows whenever the choice turns out to be lost, so that it is made earlier next time.
	weight float64
}

func listChoices(b *budget.Budget, a *automaton.Automaton) (choices []choice) {
	for i, c := range a.Conjuncts {
		if !c.Whole() {
			continue
		}
		b.Tick(len(c.Next))
		next := choice{i, make([][]int32, len(c.Accepting)), 1}
		for s := range int32(len(c.Accepting)) {
			var classes [][]int32
			for class, t := range c.Row(s) {
				if t != automaton.Dead && t != s {
					classes = append(classes, c.Classes[class])
				}
			}
			// Class 0 lists no letters, and has all the others.
			if !c.Accepting[s] && len(classes) > 0 && classes[0] != nil && (len(classes) > 1 || len(classes[0]) > 1) {
				next.letters[s] = budget.Append(b, nil, slices.Concat(classes...)...)
			}
		}
		if slices.ContainsFunc(next.letters, func(letters []int32) bool { return letters != nil }) {
			choices = append(choices, next)
		}
	}
	return choices
}

// choicesOpen reports false if a choice has no letter left in the state that the landmarks are at.
func (w *wordSearch) choicesOpen(state int32) bool {
	w.budget.Tick(4 * len(w.choices))
	for i := range w.choices {
		c := &w.choices[i]
		if letters := c.letters[w.automaton.Part(state, c.conjunct)]; letters != nil && !slices.ContainsFunc(letters, w.landmarks.Usable) {
			c.weight += 0.125
			return false
		}
	}
	return true
}
