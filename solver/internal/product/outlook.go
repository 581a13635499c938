package product

import (
	"iter"
	"math/bits"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/intern"
)

// An outlook is the effects of the letters, and what follows from them alone. Views with the same
// effects share one.
type outlook struct {
	effects *automaton.EffectVector
	// retired has a bit for each unit.
	retired intern.Vector
	// barred counts the letters that are so, and noticed those that are allowed, offered and not inert.
	barred, noticed int32
}

func (o *outlook) allows(letter int32) bool { return o.effects.Of(letter)&automaton.Allowed != 0 }

func (o *outlook) isRetired(unit int32) bool { return o.retired.Word(unit>>6)>>(unit&63)&1 != 0 }

// noneRetired is the number of the set of no units.
const noneRetired = 0

// outlooks derives each outlook of an automaton from the last, in time that depends on what differs.
type outlooks struct {
	known map[*automaton.EffectVector]*outlook
	last  *outlook
	// loud counts, by unit, the letters that are not quiet in last.
	loud []int32
}

// uniformOutlook returns the outlook in which all letters have one effect and no unit is retired.
func (sp *Space) uniformOutlook(effect automaton.Effect) *outlook {
	if sp.uniform[effect] == nil {
		sp.uniform[effect] = &outlook{effects: sp.Automaton.UniformEffects(effect), retired: sp.unitSets.Vector(noneRetired)}
	}
	return sp.uniform[effect]
}

// outlookOf returns the outlook of a view, as its automaton has it.
func (sp *Space) outlookOf(v *view) *outlook {
	all := &sp.liveOutlooks
	if v.isLost {
		all = &sp.lostOutlooks
	}
	effects := sp.automatonOf(v).SharedEffects(v.state())
	if o := all.known[effects]; o != nil {
		return o
	}
	if all.last == nil {
		sp.startOutlooks(all)
	}
	last, o := all.last, *all.last
	for letter := range effects.Changed(last.effects) {
		if last.effects != nil {
			sp.countLetter(all, &o, letter, last.effects.Of(letter), effects.Of(letter))
		} else {
			sp.countLetter(all, &o, letter, automaton.Quiet, effects.Of(letter))
		}
	}
	retired, _ := sp.unitSets.Derive(last.retired.ID)
	o.effects, o.retired = effects, sp.unitSets.Vector(retired)
	sp.budget.Reserve(budget.MapEntry)
	budget.Put(sp.budget, all.known, effects, &o)
	all.last = &o
	return &o
}

// startOutlooks begins with every letter quiet and not allowed.
func (sp *Space) startOutlooks(all *outlooks) {
	for u := range int32(len(sp.units)) {
		sp.unitSets.Stage(intern.Packed(u, 1), 1)
	}
	retired, _ := sp.unitSets.Derive(noneRetired)
	*all = outlooks{
		known: map[*automaton.EffectVector]*outlook{}, last: &outlook{retired: sp.unitSets.Vector(retired)},
		loud: budget.Make[int32](sp.budget, len(sp.units)),
	}
}

// countLetter notes a change in the effect of a letter, and stages that of the retired units.
func (sp *Space) countLetter(all *outlooks, o *outlook, letter int32, was, is automaton.Effect) {
	change := func(property automaton.Effect) int32 {
		return int32(is&property/property) - int32(was&property/property)
	}
	sp.budget.Tick(budget.Lookup / 4)
	o.barred += change(automaton.Barred)
	if sp.isNoticed(letter) {
		o.noticed += change(automaton.Allowed)
	}
	quieter := change(automaton.Quiet)
	if quieter == 0 {
		return
	}
	sp.budget.Tick(4 * len(sp.offerers[letter]))
	for _, u := range sp.offerers[letter] {
		all.loud[u] -= quieter
		switch all.loud[u] {
		case 0:
			sp.unitSets.Stage(intern.Packed(u, 1), 1)
		case 1:
			sp.unitSets.Stage(intern.Packed(u, 1), 0)
		}
	}
}

func (sp *Space) isNoticed(letter int32) bool {
	return sp.inert != nil && sp.offerers[letter] != nil && !sp.inert[letter]
}

// toForget yields the units that have states to forget in a view, but for those in a set.
func (sp *Space) toForget(v *view, except int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if !sp.forgets(v) {
			return
		}
		for word, set := range sp.unitSets.Differences(except, v.retired.ID) {
			for ; set != 0; set &= set - 1 {
				u := word<<6 + int32(bits.TrailingZeros64(set))
				if v.isRetired(u) && (v.isLost || len(sp.units[u].finals) > 1) && !yield(u) {
					return
				}
			}
		}
	}
}

// forgets reports whether retired units may have states to forget in a view. It has an outlook if so.
func (sp *Space) forgets(v *view) bool { return v.code >= firstCode && (v.isLost || sp.mergeable) }
