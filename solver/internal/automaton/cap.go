package automaton

import "slices"

// Cap returns the most steps that an accepted trace has of the classes that it also returns: those
// that never leave a state as it is. It returns nil if there are none, or the DFA has a longer cycle.
func (d *DFA) Cap() (counted []bool, most int) {
	counted = slices.Repeat([]bool{true}, len(d.Classes))
	waiting := make([]int, len(d.Accepting))
	for s := range int32(len(waiting)) {
		for class, t := range d.Row(s) {
			if t == s {
				counted[class] = false
			} else if t != Dead {
				waiting[t]++
			}
		}
	}
	if !slices.Contains(counted, true) || waiting[0] > 0 {
		return nil, 0
	}
	order, longest := []int32{0}, make([]int, len(waiting))
	for i := 0; i < len(order); i++ {
		s := order[i]
		most = max(most, longest[s])
		for class, t := range d.Row(s) {
			if t == s || t == Dead {
				continue
			}
			longest[t] = max(longest[t], longest[s])
			if counted[class] {
				longest[t] = max(longest[t], longest[s]+1)
			}
			waiting[t]--
			if waiting[t] == 0 {
				order = append(order, t)
			}
		}
	}
	if slices.Max(waiting) > 0 {
		return nil, 0
	}
	return counted, most
}
