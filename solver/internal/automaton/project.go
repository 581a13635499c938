package automaton

import (
	"encoding/binary"
	"slices"

	"example.com/compc/solver/budget"
)

// Local returns the letter that stands for the i-th of some chosen letters.
func Local(i int) int32 { return Unnamed + 1 + int32(i) }

// Naming lists the whole conjuncts that name one of the letters.
func (a *Automaton) Naming(letters []int32) []int {
	var conjuncts []int
	for _, letter := range letters {
		for _, m := range a.mentions[letter] {
			if a.Conjuncts[m.conjunct].Whole() {
				conjuncts = append(conjuncts, int(m.conjunct))
			}
		}
	}
	slices.Sort(conjuncts)
	return slices.Compact(conjuncts)
}

// Project returns the minimal DFA, over the Local letters, of what is left of a conjunct's traces
// when all but the given letters are erased. It also returns the state in that DFA for each of the
// conjunct's. It returns nil if the DFA accepts everything or takes more than maxWork steps.
func (a *Automaton) Project(conjunct int, letters []int32, maxWork int) (projected *DFA, start []int32) {
	c := a.Conjuncts[conjunct]
	classOf, kept := make([]int32, len(letters)), make([]int, len(c.Classes))
	projected = &DFA{Classes: [][]int32{nil}}
	for i, letter := range letters {
		classOf[i] = a.class(int32(conjunct), letter)
		kept[classOf[i]]++
		projected.Classes = append(projected.Classes, []int32{Local(i)})
	}
	if len(c.Next) > maxWork {
		return nil, nil
	}
	scratch := a.budget.Scope()
	defer scratch.Close()
	sets := &subsets{budget: scratch, erased: make([][]int32, len(c.Accepting)), ids: map[string]int32{}, marked: make([]bool, len(c.Accepting))}
	for s := range int32(len(c.Accepting)) {
		scratch.Tick(len(c.Classes) / 2)
		for class, t := range c.Row(s) {
			if t != Dead && t != s && (class == 0 || kept[class] < len(c.Classes[class])) {
				sets.erased[s] = append(sets.erased[s], t)
			}
		}
	}
	for s := int32(0); int(s) < len(c.Accepting) && sets.work <= maxWork; s++ {
		start = append(start, sets.close([]int32{s}))
	}
	var targets []int32
	for id := 0; id < len(sets.members); id++ {
		if sets.work > maxWork {
			return nil, nil
		}
		projected.Accepting = append(projected.Accepting, slices.ContainsFunc(sets.members[id], func(s int32) bool { return c.Accepting[s] }))
		projected.Next = append(projected.Next, int32(id))
		for _, class := range classOf {
			targets = targets[:0]
			for _, s := range sets.members[id] {
				targets = append(targets, c.Row(s)[class])
			}
			projected.Next = append(projected.Next, sets.close(targets))
		}
	}
	projected, image := projected.Minimize(a.budget)
	if projected.Universal() {
		return nil, nil
	}
	for s, id := range start {
		start[s] = image[id]
	}
	return projected, start
}

// subsets numbers the sets of states that are closed under erased steps.
type subsets struct {
	budget  *budget.Budget
	erased  [][]int32
	members [][]int32
	ids     map[string]int32
	marked  []bool
	work    int
}

func (u *subsets) close(seeds []int32) int32 {
	var set []int32
	add := func(states []int32) {
		u.work += len(states) + 1
		for _, s := range states {
			if s != Dead && !u.marked[s] {
				u.marked[s], set = true, append(set, s)
			}
		}
	}
	add(seeds)
	for i := 0; i < len(set); i++ {
		add(u.erased[set[i]])
	}
	if len(set) == 0 {
		return Dead
	}
	slices.Sort(set)
	key := make([]byte, 0, 2*len(set))
	for _, s := range set {
		u.marked[s], key = false, binary.AppendUvarint(key, uint64(s))
	}
	u.budget.Tick(2*budget.Lookup + 8*len(set))
	id, ok := u.ids[string(key)]
	if !ok {
		u.budget.Reserve(budget.MapEntry + 8*len(set))
		id, u.work = int32(len(u.members)), u.work+16
		u.members, u.ids[string(key)] = append(u.members, set), id
	}
	return id
}

// Awaiting returns the DFA that accepts in state 0, and goes there from state 1 on any of letters.
func Awaiting(letters []int32) *DFA {
	return &DFA{Classes: [][]int32{nil, letters}, Next: []int32{0, 0, 1, 0}, Accepting: []bool{true, false}}
}
