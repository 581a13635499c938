package automaton

import (
	"cmp"
	"maps"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// Two letters always exist. Every other event that can happen has a letter of its own after them.
const (
	// Hidden is the letter of an action that the trace leaves out and that changes no fact.
	Hidden = iota
	// Unnamed is the letter of a step that meets no atom and changes no fact.
	Unnamed
)

// An Event is all that the formulas can tell of a service's action and its outcome.
type Event struct {
	// step has the atoms that name the action, with or without the service.
	step atomSet
	// before and after are the service's facts that hold, if they differ, and else empty.
	before, after atomSet
	// changes is what the event adds to tallies.
	changes countList
	// ignored tells that the event is no step of the trace.
	ignored bool
}

var hidden, unnamed = Event{noAtoms, noAtoms, noAtoms, 0, true}, Event{noAtoms, noAtoms, noAtoms, 0, false}

// An Alphabet gives letters to events. All events are added before an automaton is made of it, and
// letters are asked for after that.
type Alphabet struct {
	*atoms
	tallies
	// families is nil if no services are taken together.
	families *families
	// initially tells the facts that hold before the past.
	initially []bool
	past      []Event

	letters map[Event]int32
	events  []Event   // by letter
	meeting [][]int32 // by atom: the letters that meet it or, for a fact, change it
	ignored []int32   // the letters of ignored events, but for Hidden
	history history
}

// NewAlphabet returns an alphabet with no events yet for the atoms of some formulas.
func NewAlphabet(b *budget.Budget, formulas []*model.Formula) *Alphabet {
	t := newAtoms(b, formulas)
	return &Alphabet{
		atoms: t, initially: make([]bool, len(t.list)), letters: map[Event]int32{},
		tallies: tallies{lists: [][]count{nil}, listIDs: map[string]countList{}, starting: map[int32]int32{}},
	}
}

// NewFamilyAlphabet is NewAlphabet, but its events do not tell services apart that the formulas only
// name together. It has no Conceivable events.
func NewFamilyAlphabet(b *budget.Budget, formulas []*model.Formula) *Alphabet {
	plain := NewAlphabet(b, formulas)
	if len(plain.about) < minFamily {
		return plain
	}
	g, rewritten := newFamilies(b), make([]*model.Formula, len(formulas))
	for i, f := range formulas {
		rewritten[i] = g.rewrite(f)
	}
	al := NewAlphabet(b, rewritten)
	al.families = g
	return al
}

// spelling returns one of the alphabet's formulas in terms of its atoms.
func (al *Alphabet) spelling(f *model.Formula) *model.Formula {
	if al.families == nil {
		return f
	}
	return al.families.rewrite(f)
}

// Add notes that an event can happen.
func (al *Alphabet) Add(e Event) {
	if e != hidden && e != unnamed {
		al.letters[e] = 0
	}
}

// AddPast notes the next of the events that have happened already. Automata start after them.
func (al *Alphabet) AddPast(e Event) { al.past = budget.Append(al.budget, al.past, e) }

// Letter returns the letter of an event that was added.
func (al *Alphabet) Letter(e Event) int32 {
	if e == unnamed {
		return Unnamed
	}
	return al.letters[e]
}

// Action returns the event of a step by a service that no formula names.
func (al *Alphabet) Action(action string) Event {
	e := unnamed
	if id, named := al.actions[action]; named {
		e.step = id
	}
	return e
}

// number gives out the letters, once, in the order in which the formulas name their atoms.
func (al *Alphabet) number() {
	if al.events != nil {
		return
	}
	al.budget.Reserve(2 * budget.MapEntry * len(al.letters))
	al.budget.Tick(2 * budget.Lookup * len(al.letters))
	al.events = append([]Event{Hidden: hidden, Unnamed: unnamed}, slices.SortedFunc(maps.Keys(al.letters), compareEvents)...)
	al.meeting = make([][]int32, len(al.list))
	for letter := int32(Unnamed + 1); int(letter) < len(al.events); letter++ {
		e := al.events[letter]
		al.letters[e] = letter
		for _, id := range al.concerned(e) {
			al.meeting[id] = append(al.meeting[id], letter)
		}
		if e.ignored {
			al.ignored = append(al.ignored, letter)
		}
	}
	al.history = newHistory(al)
}

func compareEvents(x, y Event) int {
	return cmp.Or(cmp.Compare(x.step, y.step), cmp.Compare(x.before, y.before), cmp.Compare(x.after, y.after),
		cmp.Compare(x.changes, y.changes), cmp.Compare(truth(x.ignored), truth(y.ignored)))
}

// concerned lists the atoms that an event meets as a step, and the facts that it changes.
func (al *Alphabet) concerned(e Event) []int32 {
	ids := slices.Clip(al.of(e.step))
	for _, id := range slices.Concat(al.of(e.before), al.of(e.after)) {
		if al.has(e.before, id) != al.has(e.after, id) {
			ids = append(ids, id)
		}
	}
	for _, change := range al.lists[e.changes] {
		ids = append(ids, change.atom)
	}
	return ids
}

// atom returns the number of an atomic formula, if it can hold at some step.
func (al *Alphabet) atom(f *model.Formula) (id int32, possible bool) {
	id = al.numbers[atomOf(f)]
	return id, al.initially[id] || al.meeting[id] != nil || al.history.concerning[id] != nil
}
