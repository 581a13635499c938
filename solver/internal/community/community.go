// Package community compiles a task's services into numbered states and moves.
package community

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

// A Community is a list of units, with a graph label for each of their moves.
type Community struct {
	Units  []*Unit
	Labels []graph.Label
	// Moves has the move of each label but graph.Link.
	Moves []*Move
	// Hopeless tells that some service can never be in a final state.
	Hopeless bool
}

// A Unit is one service, or several identical ones.
//
// Swapping two identical services maps every run to one with the same trace, cost and probability.
// So all that matters is how many of them are in each state, and a product stores only that.
type Unit struct {
	Members []*Member
	States  []State
	// Letters lists the letters of the moves, in increasing order.
	Letters []int32
}

// A State is a state of a unit's members.
type State struct {
	Final bool
	// Distance is the fewest steps to a final state.
	Distance int32
	Moves    []*Move
}

// A Move is the Index-th transition of the state From of a unit.
type Move struct {
	Label, Letter     int32
	Unit, From, Index int32
	// Targets has a state, or Doomed, for each outcome.
	Targets []int32
}

// maxCounted is the number of states up to which counts are the shorter form even of two members.
const maxCounted = 32

// New compiles services. If symmetric is set, identical ones share a unit. Unless stochastic is
// set, the labels give the outcomes of a move equal probabilities.
func New(b *budget.Budget, services []*model.Service, letter func(action string) int32, stochastic, symmetric bool) *Community {
	c := empty()
	var kinds [][]*Member
	kindOf := map[string]int{}
	for _, service := range services {
		m := newMember(b, service, letter)
		if m == nil {
			return &Community{Labels: graph.NewLabels(), Hopeless: true}
		}
		kind := len(kinds)
		if symmetric {
			signature := m.signature(stochastic)
			if known, ok := kindOf[signature]; ok {
				kind = known
			}
			kindOf[signature] = kind
		}
		if kind == len(kinds) {
			kinds = append(kinds, nil)
		}
		kinds[kind] = append(kinds[kind], m)
	}
	for _, members := range kinds {
		size := 1
		if len(members[0].states) <= maxCounted*len(members) {
			size = len(members)
		}
		for part := range slices.Chunk(members, size) {
			c.addMembers(part, stochastic)
		}
	}
	return c
}

func empty() *Community { return &Community{Labels: graph.NewLabels(), Moves: []*Move{nil}} }

func (c *Community) addMembers(members []*Member, stochastic bool) {
	unit := &Unit{Members: members, States: make([]State, len(members[0].states))}
	c.Units = append(c.Units, unit)
	for s, state := range members[0].states {
		unit.States[s] = State{Final: state.final, Distance: state.distance}
		for _, step := range state.steps {
			prob := make([]*big.Rat, len(step.Outcomes))
			for i, outcome := range step.Outcomes {
				if prob[i] = outcome.Probability; !stochastic {
					prob[i] = big.NewRat(1, int64(len(prob)))
				}
			}
			c.addMove(int32(s), step.letter, step.targets, graph.NewLabel(step.Transition.Cost, prob...))
		}
	}
}

// addMove adds a move to the last unit.
func (c *Community) addMove(from, letter int32, targets []int32, label graph.Label) {
	unit := c.Units[len(c.Units)-1]
	state := &unit.States[from]
	move := &Move{int32(len(c.Labels)), letter, int32(len(c.Units) - 1), from, int32(len(state.Moves)), targets}
	state.Moves, c.Moves, c.Labels = append(state.Moves, move), append(c.Moves, move), append(c.Labels, label)
	if at, found := slices.BinarySearch(unit.Letters, letter); !found {
		unit.Letters = slices.Insert(unit.Letters, at, letter)
	}
}

// Subset returns the community of some units, with their letters renamed.
func (c *Community) Subset(units []int32, rename func(letter int32) int32) *Community {
	subset := empty()
	for _, u := range units {
		unit := &Unit{Members: c.Units[u].Members, States: make([]State, len(c.Units[u].States))}
		subset.Units = append(subset.Units, unit)
		for s, state := range c.Units[u].States {
			unit.States[s] = State{Final: state.Final, Distance: state.Distance}
			for _, move := range state.Moves {
				subset.addMove(int32(s), rename(move.Letter), move.Targets, c.Labels[move.Label])
			}
		}
	}
	return subset
}

// StandIn returns a community of one service that offers the letters in its one state, which is
// final. A label's second outcome, if it has one, is doom.
func StandIn(letters []int32, labels []graph.Label) *Community {
	c := empty()
	c.Units = []*Unit{{Members: []*Member{nil}, States: []State{{Final: true}}}}
	for i, letter := range letters {
		c.addMove(0, letter, []int32{0, Doomed}[:len(labels[i].Prob)], labels[i])
	}
	return c
}
