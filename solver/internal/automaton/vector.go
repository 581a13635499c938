package automaton

import (
	"iter"
	"math/bits"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/intern"
)

// An EffectVector has the effect of each letter. Those of one automaton share their memory.
type EffectVector struct {
	words   intern.Vector
	vectors *intern.Vectors
	letters int32
}

// A word of an EffectVector has perWord effects.
const (
	effectBits = 4
	perWord    = 64 / effectBits
)

// Of returns the effect of a letter.
func (v *EffectVector) Of(letter int32) Effect {
	return Effect(v.words.Word(letter>>4)>>(letter&15*effectBits)) & 15
}

// Changed yields the letters whose effects differ in another vector, or all of them if that is nil
// or of another automaton.
func (v *EffectVector) Changed(other *EffectVector) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if other == nil || other.vectors != v.vectors {
			for letter := range v.letters {
				if !yield(letter) {
					return
				}
			}
			return
		}
		for word, differing := range v.vectors.Differences(v.words.ID, other.words.ID) {
			for differing != 0 {
				at := bits.TrailingZeros64(differing) / effectBits
				differing &^= 15 << (at * effectBits)
				if !yield(word*perWord + int32(at)) {
					return
				}
			}
		}
	}
}

func (a *Automaton) reactionsOrNew() *reactions {
	if a.reactions == nil {
		vectors := intern.NewVectors(a.budget, (a.Letters+perWord-1)/perWord)
		a.reactions = &reactions{state: Dead, named: budget.Make[tally](a.budget, a.Letters), vectors: vectors}
	}
	return a.reactions
}

// SharedEffects returns the effect of each letter in a live state of a deterministic automaton,
// without numbering any successor. Its time depends on what differs from the state of the last call.
func (a *Automaton) SharedEffects(state int32) *EffectVector {
	r := a.reactionsOrNew()
	last, unnamed, work := r.state, r.unnamed, 0
	r.touched = r.touched[:0]
	for i := range a.Changed(last, state) {
		if last != Dead {
			work += r.count(a.Conjuncts[i], a.Part(last, i), -1)
		}
		work += r.count(a.Conjuncts[i], a.Part(state, i), 1)
	}
	r.state = state
	a.budget.Tick(work)
	if last == Dead || r.unnamed != unnamed || len(r.touched) > a.Letters/2 {
		r.vector = a.addEffects(r.effect)
		return a.effectVector(r.vector)
	}
	for _, letter := range r.touched {
		r.vectors.Stage(intern.Packed(letter, effectBits), int32(r.effect(letter)))
	}
	r.vector, _ = r.vectors.Derive(r.vector)
	return a.effectVector(r.vector)
}

func (r *reactions) effect(letter int32) Effect {
	if letter == Hidden {
		return Allowed | Quiet
	}
	return r.named[letter].effect(&r.unnamed)
}

// UniformEffects returns the vector in which every letter has one effect.
func (a *Automaton) UniformEffects(effect Effect) *EffectVector {
	return a.effectVector(a.addEffects(func(int32) Effect { return effect }))
}

func (a *Automaton) addEffects(effect func(letter int32) Effect) int32 {
	a.budget.Tick(a.Letters)
	words := make([]uint64, (a.Letters+perWord-1)/perWord)
	for letter := range int32(a.Letters) {
		words[letter/perWord] |= uint64(effect(letter)) << (letter % perWord * effectBits)
	}
	id, _ := a.reactionsOrNew().vectors.Add(words)
	return id
}

func (a *Automaton) effectVector(id int32) *EffectVector {
	r := a.reactions
	if int(id) == len(r.known) {
		a.budget.Reserve(budget.MapEntry)
		r.known = budget.Append(a.budget, r.known, &EffectVector{r.vectors.Vector(id), r.vectors, int32(a.Letters)})
	}
	return r.known[id]
}

// Effects is SharedEffects as a list by letter.
func (a *Automaton) Effects(state int32) []Effect {
	a.SharedEffects(state)
	a.budget.Tick(a.Letters)
	effects := budget.Make[Effect](a.budget, a.Letters)
	for letter := range effects {
		effects[letter] = a.reactions.effect(int32(letter))
	}
	return effects
}
