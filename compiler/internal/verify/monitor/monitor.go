// Package monitor follows a trace step by step, and tells whether it meets some formulas.
//
// The method is formula progression. An obligation says that the trace has another step, and that
// a certain subformula holds there. What a conjunct still demands is a Boolean function of its
// obligations, kept in a canonical form; there are finitely many such functions, and so finitely
// many states. A step replaces each obligation by what it leaves for the step after, and a trace
// may end where the function holds with no obligation met.
//
// A fact is a greatest subformula that speaks of services' present states alone. A conjunct keeps
// the value of each fact that it may still ask about, so a state is all that the future depends on.
//
// A state is a tree of the conjuncts' functions and facts. A step revisits only the branches that
// mention its action or have just changed, so it takes logarithmic time among thousands of conjuncts.
//
// The package shares nothing with the solver's automata, since it is there to check them.
package monitor

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A State is what the formulas still demand of a trace.
type State tuple.ID

// Violated is a state from which no trace is accepted. It need not be the only such state.
const Violated State = -1

// A Monitor is a deterministic automaton whose states are made as they are reached. It names
// services by their indexes.
type Monitor struct {
	// Start is the state of the empty trace, with every service in its initial state.
	Start State

	progression progression
	tuples      *tuple.Table
	size        int
	letters     map[request]letter
	// mentions lists, for each letter, the conjuncts that mention it, in order.
	mentions [][]int
	// watchers lists, for each service, the conjuncts that observe its state, in order.
	watchers map[int][]watcher
	// The value of a leaf indexes leaves.
	leaves      []leaf
	leafNumbers map[leaf]int32
	moves       map[move]State
}

// A request is an action by the named service, or by any if that name is empty.
type request struct{ service, action string }

// A watcher is a conjunct with those of its facts that observe a certain service.
type watcher struct {
	conjunct int
	facts    []int
}

// A leaf is the state of one conjunct.
type leaf struct {
	demand bdd
	view   view
}

type move struct {
	from   State
	letter letter
}

// New returns a monitor for the conjunction of the formulas, which observe only the given services.
func New(b *budget.Budget, formulas []*model.Formula, services []*model.Service) *Monitor {
	parts := operands(model.And, formulas...)
	m := &Monitor{
		progression: progression{
			diagrams:   newDiagrams(b),
			terms:      []term{{op: opTrue}, {op: opFalse}},
			levels:     map[term]termID{},
			general:    []letter{other},
			conditions: newConditions(b, services),
			views:      tuple.NewTable(b),
			asked:      map[bdd]*big.Int{},
			termFacts:  map[termID]*big.Int{},
			demands:    map[termID]bdd{},
			residues:   map[reading]bdd{},
			steps:      map[reading]bdd{},
		},
		tuples:      tuple.NewTable(b),
		size:        len(parts),
		letters:     map[request]letter{},
		mentions:    [][]int{other: nil},
		watchers:    map[int][]watcher{},
		leafNumbers: map[leaf]int32{},
		moves:       map[move]State{},
	}
	leaves := make([]tuple.ID, len(parts))
	for i, part := range parts {
		t := newTranslator(&m.progression, func(r request) letter { return m.mention(r, i) })
		demand := m.progression.demand(t.translate(part))
		m.watch(i, t.facts)
		leaves[i] = tuple.ID(m.state(leaf{demand, m.progression.newView(t.facts, demand)}))
	}
	for l, general := range m.progression.general {
		if general != letter(l) {
			// A step by a named service is also a step of its action.
			both := slices.Concat(m.mentions[l], m.mentions[general])
			b.Reserve(8 * len(both))
			slices.Sort(both)
			m.mentions[l] = slices.Compact(both)
		}
	}
	m.Start = Violated
	if !slices.Contains(leaves, tuple.ID(Violated)) {
		m.Start = State(m.tuples.Join(leaves))
	}
	return m
}

func (m *Monitor) letter(r request) letter {
	l, ok := m.letters[r]
	if !ok {
		general := letter(len(m.mentions))
		if r.service != "" {
			general = m.letter(request{action: r.action})
		}
		l = letter(len(m.mentions))
		m.letters[r], m.mentions = l, append(m.mentions, nil)
		m.progression.general = append(m.progression.general, general)
	}
	return l
}

func (m *Monitor) mention(r request, conjunct int) letter {
	l := m.letter(r)
	if list := m.mentions[l]; len(list) == 0 || list[len(list)-1] != conjunct {
		m.mentions[l] = append(list, conjunct)
	}
	return l
}

func (m *Monitor) watch(conjunct int, facts []condition) {
	for i, fact := range facts {
		m.progression.conditions.watched(fact, map[condition]bool{}, func(service int) {
			list := m.watchers[service]
			if len(list) == 0 || list[len(list)-1].conjunct != conjunct {
				list = append(list, watcher{conjunct: conjunct})
			}
			if last := &list[len(list)-1]; len(last.facts) == 0 || last.facts[len(last.facts)-1] != i {
				last.facts = append(last.facts, i)
			}
			m.watchers[service] = list
		})
	}
}

func (m *Monitor) state(l leaf) State {
	switch l.demand {
	case never:
		return Violated
	case always:
		return State(tuple.Blank)
	}
	number, ok := m.leafNumbers[l]
	if !ok {
		m.progression.budget.Reserve(budget.MapEntry)
		number = int32(len(m.leaves))
		m.leaves, m.leafNumbers[l] = append(m.leaves, l), number
	}
	return State(m.tuples.Leaf(number, m.progression.unmet[l.demand]))
}

// Accepts reports whether the trace that led to a state meets the formulas.
func (m *Monitor) Accepts(s State) bool { return s != Violated && m.tuples.Good(tuple.ID(s)) }

// Watches reports whether some formula observes a service's state.
func (m *Monitor) Watches(service int) bool { return len(m.watchers[service]) > 0 }

// See tells the monitor that a service is now in a state, which the next step shows.
func (m *Monitor) See(s State, service, state int) State {
	if s == Violated {
		return s
	}
	id := tuple.ID(s)
	for _, w := range m.watchers[service] {
		if old := m.tuples.Get(id, m.size, w.conjunct); old != tuple.Blank {
			l := m.leaves[m.tuples.Value(old)]
			l.view = m.progression.see(l.view, w.facts, sighting{service, state})
			id = m.tuples.Set(id, m.size, w.conjunct, tuple.ID(m.state(l)))
		}
	}
	return State(id)
}

// Settle tells the monitor that a service stays in its state for good.
func (m *Monitor) Settle(s State, service int) State { return m.See(s, service, settled) }

// Step returns the state after one more step of the trace. The monitor must have seen its outcome.
func (m *Monitor) Step(s State, service int, action string) State {
	l, ok := m.letters[request{m.progression.conditions.services[service].Name, action}]
	if !ok {
		l = m.letters[request{action: action}]
	}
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
		from := m.leaves[m.tuples.Value(tuple.ID(s))]
		demand := m.progression.step(from.demand, input{l, from.view})
		return m.state(leaf{demand, m.progression.narrow(from.view, from.demand, demand)})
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
	budget.Put(m.progression.budget, m.moves, move{s, l}, next)
	return next
}
