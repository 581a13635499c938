package lagrange

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
)

// Demands returns, for each letter, a number of times that it occurs in every accepted trace.
func Demands(b *budget.Budget, a *automaton.Automaton) []int {
	c, demands := findChains(b, a, automaton.NewLandmarks(a), nil), make([]int, a.Letters)
	for price, letters := range c.letters {
		if len(letters) == 1 {
			demands[letters[0]] = max(demands[letters[0]], int(c.demand[price]))
		}
	}
	return demands
}
