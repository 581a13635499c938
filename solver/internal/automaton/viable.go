package automaton

import "slices"

// Viable reports false only if no trace of the offered letters is accepted.
//
// It lets every conjunct stay in all the states that it has reached. A letter becomes usable once
// each conjunct that names it can read it in one of those, which then reaches more states. Any
// real trace is covered step by step, so a conjunct that never reaches acceptance cannot be met.
// This finds circular orderings among any number of conjuncts.
func (a *Automaton) Viable(offered []bool) bool {
	type progress struct {
		reached          []int32
		seen             []bool
		readable, usable []bool // by class
	}
	parts := make([]progress, len(a.Conjuncts))
	objections := make([]int, a.Letters)
	var stale []int32
	for i, c := range a.Conjuncts {
		if c.Whole() {
			parts[i] = progress{[]int32{0}, make([]bool, len(c.Accepting)), make([]bool, len(c.Classes)), make([]bool, len(c.Classes))}
			parts[i].seen[0], parts[i].usable[0], stale = true, true, append(stale, int32(i))
			for _, letter := range slices.Concat(c.Classes...) {
				objections[letter]++
			}
		}
	}
	withdraw := func(letter int32) {
		objections[letter]--
		if objections[letter] > 0 || !offered[letter] {
			return
		}
		for _, m := range a.mentions[letter] {
			if p := &parts[m.conjunct]; p.usable != nil && !p.usable[m.class] {
				p.usable[m.class], stale = true, append(stale, m.conjunct)
			}
		}
	}
	for len(stale) > 0 {
		c, p := a.Conjuncts[stale[len(stale)-1]], &parts[stale[len(stale)-1]]
		stale = stale[:len(stale)-1]
		if len(p.reached) == len(p.seen) && !slices.Contains(p.readable[1:], false) {
			continue
		}
		for i := 0; i < len(p.reached); i++ {
			a.budget.Tick(len(c.Classes))
			for class, t := range c.Row(p.reached[i]) {
				if t != Dead && !p.readable[class] {
					p.readable[class] = true
					for _, letter := range c.Classes[class] {
						withdraw(letter)
					}
				}
				if t != Dead && p.usable[class] && !p.seen[t] {
					p.seen[t], p.reached = true, append(p.reached, t)
				}
			}
		}
	}
	for i, c := range a.Conjuncts {
		if c.Whole() && !slices.ContainsFunc(parts[i].reached, func(s int32) bool { return c.Accepting[s] }) {
			return false
		}
	}
	return true
}
