package automaton

import (
	"example.com/compc/solver/internal/intern"
)

// An Effect tells what a letter does in a state and after it.
type Effect uint8

// The properties of an Effect.
const (
	// Allowed: reading the letter now does not kill a conjunct.
	Allowed Effect = 1 << iota
	// Moves: reading the letter now changes the state.
	Moves
	// Quiet: wherever the letter occurs in an accepted trace from here, it changes nothing. Nor
	// does it change an ensured conjunct, wherever it occurs in a trace that those accept.
	// A letter that is quiet in a state is quiet in its successors.
	Quiet
	// Barred: the letter occurs in no accepted trace from here.
	Barred
)

// A tally counts the conjuncts that react to a letter in each way.
type tally struct {
	barred, loud, killed, moved int32
	// These count ensured conjuncts alone.
	ensuredBarred, ensuredLoud int32
}

func (t *tally) add(c *Conjunct, state, class, n int32) {
	if c.Whole() && !c.mayOccur.Row(state).Has(class) {
		t.barred += n
		t.ensuredBarred += n * int32(truth(c.Ensured))
	}
	if !c.isQuiet(state, class) {
		t.loud += n
		t.ensuredLoud += n * int32(truth(c.Ensured))
	}
	if to := c.step(state, class); to == Dead {
		t.killed += n
	} else if to != state {
		t.moved += n
	}
}

func (t *tally) effect(base *tally) (effect Effect) {
	if t.killed+base.killed == 0 {
		effect |= Allowed
	}
	if t.moved+base.moved > 0 {
		effect |= Moves
	}
	if t.barred+base.barred > 0 {
		effect |= Barred
	}
	if t.loud+base.loud == 0 || t.ensuredBarred+base.ensuredBarred > 0 || effect&Barred != 0 && t.ensuredLoud+base.ensuredLoud == 0 {
		effect |= Quiet
	}
	return effect
}

// reactions are the tallies in one state: for a letter that no conjunct names, and what each
// letter's mentions add to that.
type reactions struct {
	state   int32
	unnamed tally
	named   []tally
	// touched lists the letters whose tallies changed since the vector was made.
	touched []int32

	vectors *intern.Vectors
	vector  int32
	// known has each vector that was handed out, by its number.
	known []*EffectVector
}

// count adds a conjunct's reactions in one of its states n times.
func (r *reactions) count(c *Conjunct, state, n int32) (work int) {
	if c.readsUnnamed {
		r.unnamed.add(c, state, 0, n)
	}
	for class, letters := range c.Classes {
		for _, letter := range letters {
			r.named[letter].add(c, state, int32(class), n)
			if c.readsUnnamed {
				r.named[letter].add(c, state, 0, -n)
			}
		}
		r.touched = append(r.touched, letters...)
		work += 8 * len(letters)
	}
	return work
}
