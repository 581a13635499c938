package community

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// Doomed is the target of an outcome after which the service cannot reach a final state.
const Doomed = -1

// A Member is one service in a canonical form, which does not depend on the order in which its
// states, transitions and outcomes were written. It starts in state 0. Doomed states and
// transitions with only such outcomes are left out, since no successful run has them.
type Member struct {
	Service *model.Service
	states  []memberState
}

type memberState struct {
	final    bool
	distance int32
	steps    []Step
}

// A Step is a transition of a member.
type Step struct {
	Transition *model.Transition
	// Outcomes are the transition's, in the order of the move's targets.
	Outcomes []model.Outcome
	letter   int32
	targets  []int32
}

// Step returns the member's transition for a move of its unit.
func (m *Member) Step(move *Move) *Step { return &m.states[move.From].steps[move.Index] }

// distances returns the fewest steps from each state to a final one, or Doomed.
func distances(service *model.Service) []int32 {
	distance, before := make([]int32, len(service.States)), make([][]int, len(service.States))
	var queue []int
	for s, state := range service.States {
		if distance[s] = Doomed; state.Final {
			distance[s], queue = 0, append(queue, s)
		}
		for _, transition := range state.Transitions {
			for _, outcome := range transition.Outcomes {
				before[outcome.Target] = append(before[outcome.Target], s)
			}
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, s := range before[queue[i]] {
			if distance[s] == Doomed {
				distance[s], queue = distance[queue[i]]+1, append(queue, s)
			}
		}
	}
	return distance
}

// newMember numbers the states breadth first. It returns nil if the initial state is doomed.
func newMember(b *budget.Budget, service *model.Service, letter func(action string) int32) *Member {
	distance := distances(service)
	if distance[service.Initial] == Doomed {
		return nil
	}
	m := &Member{Service: service}
	order, number := []int{service.Initial}, make([]int32, len(service.States))
	number[service.Initial] = 1
	for i := 0; i < len(order); i++ {
		steps := sortedSteps(service, order[i], distance, letter)
		for k := range steps {
			step := &steps[k]
			b.Reserve(256 + 64*len(step.Outcomes))
			b.Tick(256 * len(step.Outcomes))
			for _, outcome := range step.Outcomes {
				if t := outcome.Target; distance[t] != Doomed && number[t] == 0 {
					order = append(order, t)
					number[t] = int32(len(order))
				}
				step.targets = append(step.targets, number[outcome.Target]-1)
			}
		}
		m.states = append(m.states, memberState{service.States[order[i]].Final, distance[order[i]], steps})
	}
	return m
}

func sortedSteps(service *model.Service, state int, distance []int32, letter func(string) int32) []Step {
	byOutcome := func(x, y model.Outcome) int {
		order := cmp.Compare(distance[x.Target], distance[y.Target])
		if order == 0 && x.Probability != nil {
			order = y.Probability.Cmp(x.Probability)
		}
		return cmp.Or(order, cmp.Compare(service.States[x.Target].Name, service.States[y.Target].Name))
	}
	var steps []Step
	for i := range service.States[state].Transitions {
		t := &service.States[state].Transitions[i]
		if slices.ContainsFunc(t.Outcomes, func(o model.Outcome) bool { return distance[o.Target] != Doomed }) {
			steps = append(steps, Step{t, slices.SortedFunc(slices.Values(t.Outcomes), byOutcome), letter(t.Action), nil})
		}
	}
	slices.SortFunc(steps, func(x, y Step) int {
		if x.letter != y.letter {
			return cmp.Compare(y.letter, x.letter)
		}
		return cmp.Or(x.Transition.Cost.Cmp(y.Transition.Cost), cmp.Compare(x.Transition.Action, y.Transition.Action))
	})
	return steps
}

// signature is equal for members that no task over these letters can tell apart.
func (m *Member) signature(stochastic bool) string {
	var text []byte
	put := func(n int) { text = binary.AppendVarint(text, int64(n)) }
	putNumber := func(x *big.Rat) {
		for _, part := range []*big.Int{x.Num(), x.Denom()} {
			put(len(part.Bits()))
			for _, word := range part.Bits() {
				text = binary.AppendUvarint(text, uint64(word))
			}
		}
	}
	for _, state := range m.states {
		put(int(state.distance))
		put(len(state.steps))
		for _, step := range state.steps {
			put(int(step.letter))
			putNumber(step.Transition.Cost)
			put(len(step.targets))
			for i, target := range step.targets {
				if put(int(target)); stochastic {
					putNumber(step.Outcomes[i].Probability)
				}
			}
		}
	}
	return string(text)
}
