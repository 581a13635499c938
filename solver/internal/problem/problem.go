// Package problem lowers a task to what the engines work on: numbered states and moves with a letter
// for each outcome, an automaton over those letters, and labels with the amounts that count.
//
// A member is a service, and a unit is one member or several identical ones. A move is a
// transition of a unit. A state is doomed if its service cannot reach a final state from it.
//
// The task's start is folded in. State 0 of every unit and of the automaton is where the past has
// left them, limits are net of what is spent, and a withdrawn service has no unit.
package problem

import (
	"iter"
	"math/big"
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
)

// A Problem is a lowered task.
type Problem struct {
	Units     []*Unit
	Automaton *automaton.Automaton
	// Labels have the amounts of the objectives, in order. Moves share a label only if they have
	// the same Unit and Index, and never if the unit has several members.
	Labels []graph.Label
	// FirstMoves has the first move with each label but graph.Link.
	FirstMoves []*Move
	Objectives int
	Limits     []Limit
	// Worth is nil unless success has a price.
	Worth *big.Rat
	// Hopeless tells that no run succeeds, since a service starts doomed or a limit is passed.
	Hopeless bool
	Features Features

	// goal and alphabet are what the automaton was made of.
	goal     automaton.Goal
	alphabet *automaton.Alphabet
}

// Features is a set of the things that a problem has beyond one cost and letters that are actions.
type Features uint8

// The features.
const (
	// Observes: the outcomes of some move have different letters.
	Observes Features = 1 << iota
	// Limited: there are Limits.
	Limited
	// Ensures: the automaton has ensured conjuncts, so that a run may have to go on after it is lost.
	Ensures
	// Priced: there is a Worth, so that runs which fail count and giving up early may be best.
	Priced
	// Ranked: there are several objectives.
	Ranked
)

// A Limit bounds a total. Its numbers are scaled to whole ones with no common factor.
type Limit struct {
	// Bound is at least 0.
	Bound *big.Int
	// Amounts is by label.
	Amounts []*big.Int
}

// A Unit is one service, or several identical ones.
//
// Swapping two identical services maps every run to one with the same letters, amounts and
// probability. So all that matters is how many of them are in each state, and a product stores only
// that. A service that a formula names has letters of its own, and so is identical to no other.
type Unit struct {
	Members []*Member
	States  []State
	// Letters lists the letters of the moves, in increasing order.
	Letters []int32
}

// Doomed is the distance of a doomed state. Only a problem that Ensures has such states. In any
// other, Doomed is the target that stands for them all.
const Doomed = -1

// A State is a state of a unit's members.
type State struct {
	Final bool
	// Distance is the fewest steps to a final state.
	Distance int32
	Moves    []*Move
}

// A Move is the Index-th transition of the state From of a unit.
type Move struct {
	Label             int32
	Unit, From, Index int32
	// Targets and Letters are by outcome. An outcome that is Doomed has the letter of another.
	Targets, Letters []int32
}

// Letter returns the letter of the move's outcomes, if they all have the same.
func (m *Move) Letter() (letter int32, same bool) {
	return m.Letters[0], !slices.ContainsFunc(m.Letters, func(other int32) bool { return other != m.Letters[0] })
}

// Moves yields the moves of all units.
func (p *Problem) Moves() iter.Seq[*Move] {
	return func(yield func(*Move) bool) {
		for _, unit := range p.Units {
			for _, state := range unit.States {
				for _, move := range state.Moves {
					if !yield(move) {
						return
					}
				}
			}
		}
	}
}

func empty() *Problem {
	return &Problem{Labels: graph.NewLabels(), FirstMoves: []*Move{nil}, Objectives: 1}
}

// addLabel adds a label for a move.
func (p *Problem) addLabel(label graph.Label, move *Move) int32 {
	p.Labels, p.FirstMoves = append(p.Labels, label), append(p.FirstMoves, move)
	return int32(len(p.Labels) - 1)
}

// finish notes the letters of the last unit, whose moves are complete.
func (p *Problem) finish() {
	unit := p.Units[len(p.Units)-1]
	for _, state := range unit.States {
		for _, move := range state.Moves {
			if _, same := move.Letter(); !same {
				p.Features |= Observes
			}
			for _, letter := range move.Letters {
				if at, found := slices.BinarySearch(unit.Letters, letter); !found {
					unit.Letters = slices.Insert(unit.Letters, at, letter)
				}
			}
		}
	}
}

// Subset returns the problem of some units, with their letters renamed. It has no automaton yet,
// and no limits or worth.
func (p *Problem) Subset(units []int32, rename func(letter int32) int32) *Problem {
	subset := empty()
	subset.Objectives, subset.Features = p.Objectives, p.Features&Ranked
	labels := map[int32]int32{}
	for i, u := range units {
		unit := &Unit{Members: p.Units[u].Members, States: slices.Clone(p.Units[u].States)}
		subset.Units = append(subset.Units, unit)
		for s, state := range unit.States {
			unit.States[s].Moves = make([]*Move, len(state.Moves))
			for k, move := range state.Moves {
				own := &Move{Unit: int32(i), From: move.From, Index: move.Index, Targets: move.Targets}
				for _, letter := range move.Letters {
					own.Letters = append(own.Letters, rename(letter))
				}
				if labels[move.Label] == graph.Link {
					labels[move.Label] = subset.addLabel(p.Labels[move.Label], own)
				}
				own.Label, unit.States[s].Moves[k] = labels[move.Label], own
			}
		}
		subset.finish()
	}
	return subset
}

// Surrogate returns a problem, with no automaton yet, of one service that offers the letters in its
// one state, which is final. A label's second outcome, if it has one, is doom.
func Surrogate(letters []int32, labels []graph.Label) *Problem {
	p := empty()
	p.Units = []*Unit{{Members: []*Member{nil}, States: []State{{Final: true}}}}
	state := &p.Units[0].States[0]
	for i, letter := range letters {
		outcomes := len(labels[i].Prob)
		move := &Move{Index: int32(i), Targets: []int32{0, Doomed}[:outcomes], Letters: []int32{letter, letter}[:outcomes]}
		move.Label = p.addLabel(labels[i], move)
		state.Moves = append(state.Moves, move)
	}
	p.finish()
	return p
}
