package automaton

import (
	"iter"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/bitset"
)

// A Tracker follows the landmarks from state to state, in time that depends on what changed.
//
// It finds what Visit does, but for the implications of letters that a conjunct does not name. Each
// pending set keeps the reason for which it became so. When a conjunct changes, the sets whose
// reasons lapse are retracted with all that rests on them, and then derived again if they can be.
type Tracker struct {
	*Landmarks
	state   int32
	effects *EffectVector

	isPending []bool
	reasons   []reason
	// progressing counts, by set, the letters on which the task can progress now.
	progressing []int32
	due         bitset.Set

	setsOf      [][]int32 // by letter
	demanders   [][]int32 // by set: the conjuncts that have it as a class
	triggeredBy [][]int32 // by rule: the sets that trigger it
	conjunctOf  []int32   // by rule
}

// A reason is that a conjunct demands one of its classes: outright if given is 0, and else of the
// traces with that class, which holds all of the pending set trigger.
type reason struct {
	conjunct, class, given, trigger int32
}

const outright = -1

// Tracker returns a tracker that is in no state yet.
func (l *Landmarks) Tracker() *Tracker {
	b, sets := l.automaton.budget, len(l.Sets)
	t := &Tracker{
		Landmarks: l, state: Dead, isPending: budget.Make[bool](b, sets), reasons: budget.Make[reason](b, sets),
		progressing: budget.Make[int32](b, sets), due: bitset.New(sets),
		setsOf: budget.Make[[]int32](b, l.automaton.Letters), demanders: budget.Make[[]int32](b, sets),
		triggeredBy: budget.Make[[]int32](b, len(l.rules)), conjunctOf: budget.Make[int32](b, len(l.rules)),
	}
	for set := range int32(sets) {
		b.Tick(budget.Lookup * (len(l.Sets[set]) + len(l.triggers[set])))
		for _, letter := range l.Sets[set] {
			t.setsOf[letter] = budget.Append(b, t.setsOf[letter], set)
		}
		for _, rule := range l.triggers[set] {
			t.triggeredBy[rule] = budget.Append(b, t.triggeredBy[rule], set)
		}
	}
	for conjunct, d := range l.tables {
		for class, set := range d.setOf {
			t.demanders[set] = budget.Append(b, t.demanders[set], int32(conjunct))
			if d.small {
				t.conjunctOf[int(d.firstRule)+class] = int32(conjunct)
			}
		}
	}
	return t
}

// Due yields, always in the same order, the sets that a state demands and that have a letter which
// is allowed and moves, according to the effects.
func (t *Tracker) Due(state int32, effects *EffectVector) iter.Seq[int32] {
	t.moveTo(state)
	const progress = Allowed | Moves
	for letter := range effects.Changed(t.effects) {
		change := int32(truth(effects.Of(letter)&progress == progress))
		if t.effects != nil {
			change -= int32(truth(t.effects.Of(letter)&progress == progress))
		}
		t.automaton.budget.Tick(budget.Lookup + len(t.setsOf[letter]))
		for _, set := range t.setsOf[letter] {
			t.progressing[set] += change
			t.setPending(set, t.isPending[set])
		}
	}
	t.effects = effects
	return t.due.All()
}

func (t *Tracker) setPending(set int32, pending bool) {
	t.isPending[set] = pending
	if pending && t.progressing[set] > 0 {
		t.due.Add(set)
	} else {
		t.due.Remove(set)
	}
}

func (t *Tracker) moveTo(state int32) {
	var stale, retracted []int32
	for conjunct := range t.automaton.Changed(t.state, state) {
		stale = append(stale, int32(conjunct))
	}
	t.state = state
	retractIf := func(conjunct int32, lapsed func(reason) bool) {
		t.automaton.budget.Tick(budget.Lookup + 4*len(t.tables[conjunct].setOf))
		for _, set := range t.tables[conjunct].setOf {
			if t.isPending[set] && t.reasons[set].conjunct == conjunct && lapsed(t.reasons[set]) {
				t.setPending(set, false)
				retracted = append(retracted, set)
			}
		}
	}
	for _, conjunct := range stale {
		retractIf(conjunct, func(r reason) bool {
			classes := t.demanded(conjunct, r.given)
			return classes == nil || !classes.Has(r.class)
		})
	}
	for i := 0; i < len(retracted); i++ {
		set := retracted[i]
		for _, rule := range t.triggers[set] {
			retractIf(t.conjunctOf[rule], func(r reason) bool { return r.trigger == set })
		}
		stale = append(stale, t.demanders[set]...)
	}
	slices.Sort(stale)
	t.derive(slices.Compact(stale))
}

// demanded returns the classes that a conjunct demands now of the traces that have the given one, or
// of all if that is 0. It returns nil if it has no such table, or no such trace.
func (t *Tracker) demanded(conjunct, given int32) bitset.Set {
	c, d, s := t.automaton.Conjuncts[conjunct], &t.tables[conjunct], t.automaton.Part(t.state, int(conjunct))
	switch {
	case !c.Whole():
	case given == 0:
		return d.must.Row(s)
	case d.small && c.mayOccur.Row(s).Has(given):
		return d.implies.Row(s*int32(len(c.Classes)) + given)
	}
	return nil
}

// derive makes pending what some conjuncts demand, and all that follows.
func (t *Tracker) derive(conjuncts []int32) {
	var added []int32
	apply := func(conjunct, given, trigger int32) {
		t.automaton.budget.Tick(budget.Lookup)
		for class := range t.demanded(conjunct, given).All() {
			if set := t.tables[conjunct].setOf[class]; class != 0 && class != given && !t.isPending[set] {
				t.setPending(set, true)
				t.reasons[set], added = reason{conjunct, class, given, trigger}, append(added, set)
			}
		}
	}
	for _, conjunct := range conjuncts {
		apply(conjunct, 0, outright)
	}
	for _, conjunct := range conjuncts {
		d := &t.tables[conjunct]
		for given := int32(1); d.small && int(given) < len(d.setOf); given++ {
			triggers := t.triggeredBy[d.firstRule+given]
			if at := slices.IndexFunc(triggers, func(set int32) bool { return t.isPending[set] }); at >= 0 {
				apply(conjunct, given, triggers[at])
			}
		}
	}
	for i := 0; i < len(added); i++ {
		for _, rule := range t.triggers[added[i]] {
			conjunct := t.conjunctOf[rule]
			apply(conjunct, rule-t.tables[conjunct].firstRule, added[i])
		}
	}
}
