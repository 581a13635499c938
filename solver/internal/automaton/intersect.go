package automaton

import (
	"slices"

	"example.com/compc/solver/budget"
)

// intersect returns the minimal DFA for the traces that two DFAs, each with some state, both accept.
func intersect(b *budget.Budget, x, y *DFA) *DFA {
	type duo [2]int32
	classesOf := map[int32]duo{}
	var letters []int32
	for side, d := range []*DFA{x, y} {
		for class, members := range d.Classes {
			b.Tick(2 * budget.Lookup * len(members))
			for _, letter := range members {
				classes := classesOf[letter]
				classes[side] = int32(class)
				classesOf[letter], letters = classes, append(letters, letter)
			}
		}
	}
	slices.Sort(letters)
	product, columns := &DFA{Classes: [][]int32{nil}}, []duo{{}}
	for _, letter := range slices.Compact(letters) {
		class := slices.Index(columns, classesOf[letter])
		if class < 0 {
			class, columns, product.Classes = len(columns), append(columns, classesOf[letter]), append(product.Classes, nil)
		}
		product.Classes[class] = append(product.Classes[class], letter)
	}

	states, numbers := []duo{{}}, make([]int32, len(x.Accepting)*len(y.Accepting))
	numbers[0] = 1
	for s := 0; s < len(states); s++ {
		b.Tick(4 * len(columns))
		product.Accepting = append(product.Accepting, x.Accepting[states[s][0]] && y.Accepting[states[s][1]])
		for _, column := range columns {
			next, target := duo{x.Row(states[s][0])[column[0]], y.Row(states[s][1])[column[1]]}, int32(Dead)
			if next[0] != Dead && next[1] != Dead {
				number := &numbers[int(next[0])*len(y.Accepting)+int(next[1])]
				if *number == 0 {
					states = append(states, next)
					*number = int32(len(states))
				}
				target = *number - 1
			}
			product.Next = append(product.Next, target)
		}
	}
	minimal, _ := product.Minimize(b)
	return minimal
}
