package automaton

import (
	"encoding/binary"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/partition"
)

// Dead is the state from which no trace is accepted.
const Dead = -1

// A DFA is a table of transitions over classes of letters. It starts in state 0, unless it has no
// states and so accepts nothing.
type DFA struct {
	// Classes lists the letters of each class in increasing order, but for class 0, which has all
	// the letters that are not listed.
	Classes   [][]int32
	Next      []int32 // by state, then by class
	Accepting []bool
}

// Row returns the successors of a state, by class.
func (d *DFA) Row(state int32) []int32 { return d.Next[int(state)*len(d.Classes):][:len(d.Classes)] }

// Universal reports whether a minimal DFA accepts every trace.
func (d *DFA) Universal() bool {
	return len(d.Accepting) == 1 && !slices.Contains(d.Next, Dead)
}

// predecessors lists, once each, the other states that lead to each state.
func (d *DFA) predecessors() [][]int32 {
	before := make([][]int32, len(d.Accepting))
	for s := range int32(len(before)) {
		for _, t := range d.Row(s) {
			if t != Dead && t != s && (before[t] == nil || before[t][len(before[t])-1] != s) {
				before[t] = append(before[t], s)
			}
		}
	}
	return before
}

// settle calls update on states until it has reported no change for any since the last change of
// that state's successors.
func (d *DFA) settle(b *budget.Budget, update func(state int32) (changed bool)) {
	before := d.predecessors()
	stack, waiting := make([]int32, len(before)), make([]bool, len(before))
	for s := range stack {
		stack[s], waiting[s] = int32(s), true
	}
	for len(stack) > 0 {
		s := stack[len(stack)-1]
		stack, waiting[s] = stack[:len(stack)-1], false
		b.Tick(2 * len(d.Classes))
		if !update(s) {
			continue
		}
		for _, p := range before[s] {
			if !waiting[p] {
				stack, waiting[p] = append(stack, p), true
			}
		}
	}
}

// Minimize returns the minimal DFA with the fewest classes, and the image of each state of d in
// it. States keep their order, so the start stays the start if it is alive.
func (d *DFA) Minimize(b *budget.Budget) (minimal *DFA, image []int32) {
	image = make([]int32, len(d.Accepting))
	for s := range image {
		image[s] = Dead
	}
	d.settle(b, func(s int32) bool {
		alive := func(t int32) bool { return t != Dead && image[t] != Dead }
		if image[s] != Dead || !d.Accepting[s] && !slices.ContainsFunc(d.Row(s), alive) {
			return false
		}
		image[s] = 0
		return true
	})
	var live, initial []int32
	for s, accepting := range d.Accepting {
		if image[s] != Dead {
			image[s], live = int32(len(live)), append(live, int32(s))
			initial = append(initial, int32(truth(accepting)))
		}
	}
	edges := budget.Make[partition.Edge](b, len(live)*len(d.Classes))[:0]
	for _, s := range live {
		for class, t := range d.Row(s) {
			if t != Dead && image[t] != Dead {
				edges = append(edges, partition.Edge{From: image[s], Label: int32(class), To: image[t]})
			}
		}
	}
	blockOf, _ := partition.Refine(b, initial, edges)
	budget.Free(b, edges)
	var firsts []int32
	for i, s := range live {
		image[s] = blockOf[i]
		if int(image[s]) == len(firsts) {
			firsts = append(firsts, s)
		}
	}
	return d.quotient(b, firsts, image), image
}

// quotient keeps the given states, and merges the classes that act alike on them.
func (d *DFA) quotient(b *budget.Budget, states, image []int32) *DFA {
	target := func(s int32, class int) int32 {
		if t := d.Row(s)[class]; t != Dead {
			return image[t]
		}
		return Dead
	}
	q := &DFA{}
	var kept []int
	var column []byte
	classOf := map[string]int{}
	for class, letters := range d.Classes {
		column = column[:0]
		for _, s := range states {
			column = binary.AppendVarint(column, int64(target(s, class)))
		}
		b.Tick(len(states))
		merged, ok := classOf[string(column)]
		if !ok {
			merged, classOf[string(column)] = len(kept), len(kept)
			kept, q.Classes = append(kept, class), append(q.Classes, nil)
		}
		if merged != 0 {
			q.Classes[merged] = append(q.Classes[merged], letters...)
		}
	}
	for _, letters := range q.Classes {
		slices.Sort(letters)
	}
	q.Next = budget.Make[int32](b, len(states)*len(kept))[:0]
	for _, s := range states {
		q.Accepting = append(q.Accepting, d.Accepting[s])
		for _, class := range kept {
			q.Next = append(q.Next, target(s, class))
		}
	}
	return q
}
