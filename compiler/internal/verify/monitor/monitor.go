// Package monitor follows a trace step by step, and tells whether it meets some formulas.
//
// The method is formula progression. An obligation says that the trace has another step, and that
// a certain subformula holds there. What a conjunct still demands is a Boolean function of its
// obligations, kept in a canonical form; there are finitely many such functions, and so finitely
// many states. A step replaces each obligation by what it leaves for the step after, and a trace
// may end where the function holds with no obligation met.
//
// A state is a tree of the conjuncts' functions. A step revisits only the branches that mention
// its action or have just changed, so it takes logarithmic time among thousands of conjuncts.
//
// The package shares nothing with the solver's automata, since it is there to check them.
package monitor

import (
	"slices"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A State is what the formulas still demand of a trace.
type State tuple.ID

// Violated is a state from which no trace is accepted. It need not be the only such state.
const Violated State = -1

// A Monitor is a deterministic automaton whose states are made as they are reached.
type Monitor struct {
	// Start is the state of the empty trace.
	Start State

	progression progression
	tuples      *tuple.Table
	size        int
	letters     map[string]letter
	// mentions lists, for each letter, the conjuncts that mention it, in order.
	mentions [][]int
	moves    map[move]State
}

type move struct {
	from   State
	letter letter
}

// New returns a monitor for the conjunction of the formulas.
func New(b *budget.Budget, formulas []*model.Formula) *Monitor {
	parts := conjuncts(formulas)
	mon := &Monitor{
		progression: progression{
			diagrams: newDiagrams(b),
			terms:    []term{{op: opTrue}, {op: opFalse}},
			demands:  map[termID]bdd{},
			residues: map[[2]int32]bdd{},
			steps:    map[[2]int32]bdd{},
		},
		tuples:   tuple.NewTable(b),
		size:     len(parts),
		letters:  map[string]letter{},
		mentions: [][]int{other: nil},
		moves:    map[move]State{},
	}
	leaves := make([]tuple.ID, len(parts))
	for i, part := range parts {
		t := translator{
			budget: b,
			terms:  &mon.progression.terms,
			letter: func(action string) letter { return mon.mention(action, i) },
			unique: map[term]termID{},
			done:   map[*model.Formula]termID{},
		}
		leaves[i] = tuple.ID(mon.leaf(mon.progression.demand(t.translate(part))))
	}
	mon.Start = Violated
	if !slices.Contains(leaves, tuple.ID(Violated)) {
		mon.Start = State(mon.tuples.Join(leaves))
	}
	return mon
}

func (m *Monitor) mention(action string, conjunct int) letter {
	l, ok := m.letters[action]
	if !ok {
		l = letter(len(m.mentions))
		m.letters[action], m.mentions = l, append(m.mentions, nil)
	}
	if list := m.mentions[l]; len(list) == 0 || list[len(list)-1] != conjunct {
		m.mentions[l] = append(list, conjunct)
	}
	return l
}

func (m *Monitor) leaf(f bdd) State {
	switch f {
	case never:
		return Violated
	case always:
		return State(tuple.Blank)
	}
	return State(m.tuples.Leaf(int32(f), m.progression.unmet[f]))
}

// Accepts reports whether the trace that led to a state meets the formulas.
func (m *Monitor) Accepts(s State) bool { return s != Violated && m.tuples.Good(tuple.ID(s)) }

// Step returns the state after one more action.
func (m *Monitor) Step(s State, action string) State {
	l := m.letters[action]
	return m.step(s, 0, m.size, l, m.mentions[l])
}

// step advances the size conjuncts from first on, of which those listed mention the letter.
func (m *Monitor) step(s State, first, size int, l letter, mentions []int) State {
	if s == Violated || s == State(tuple.Blank) {
		return s
	}
	if len(mentions) == 0 {
		l = other
	}
	if size == 1 {
		return m.leaf(m.progression.step(bdd(m.tuples.Value(tuple.ID(s))), l))
	}
	next, ok := m.moves[move{s, l}]
	if ok {
		return next
	}
	half := size / 2
	cut, _ := slices.BinarySearch(mentions, first+half)
	left, right := m.tuples.Halves(tuple.ID(s))
	newLeft := m.step(State(left), first, half, l, mentions[:cut])
	newRight := m.step(State(right), first+half, size-half, l, mentions[cut:])
	next = Violated
	if newLeft != Violated && newRight != Violated {
		next = State(m.tuples.Pair(tuple.ID(newLeft), tuple.ID(newRight)))
	}
	m.progression.budget.Reserve(entryBytes)
	m.progression.budget.Tick(4)
	m.moves[move{s, l}] = next
	return next
}
