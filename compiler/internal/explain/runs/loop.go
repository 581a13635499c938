package runs

import (
	"slices"

	"example.com/compc/compiler/internal/verify/replay"
)

// A Loop is a run that the outcomes can repeat for ever.
type Loop struct {
	// Stem leads from the start to where Cycle begins and ends.
	Stem, Cycle []replay.Step
	// Setbacks lists the moves that keep some loop going, and bring success no nearer.
	Setbacks []Move
}

// Loop returns a shortest cycle through the nearest state that is on one. The start must be almost
// sure to succeed, and not realizable.
func (s *Set) Loop() Loop {
	s.budget.Reserve(16 * s.Len())
	components := make([]int32, s.Len())
	for i, component := range s.Components() {
		for _, state := range component {
			components[state] = int32(i)
		}
	}
	entry := s.first(func(from int32) bool {
		return slices.ContainsFunc(s.Successors(from), func(to int32) bool { return components[to] == components[from] })
	})
	// Not every edge of a cycle can lead nearer to success, so each cycle has a setback. Its state has
	// another outcome that does lead nearer, which makes the outcomes and not the orchestrator to blame.
	distances := s.distancesToSuccess()
	return Loop{s.RunTo(entry), s.shortestCycle(entry), s.moves(func(from, to int32) bool {
		return components[from] == components[to] && distances[to] >= distances[from]
	})}
}

func (s *Set) shortestCycle(entry int32) []replay.Step {
	const unseen = -1
	arrivals := slices.Repeat([]arrival{{from: unseen}}, s.Len())
	for queue := []int32{entry}; arrivals[entry].from == unseen; queue = queue[1:] {
		s.budget.Tick(1)
		for outcome, next := range s.Successors(queue[0]) {
			if arrivals[next].from == unseen {
				arrivals[next], queue = arrival{queue[0], int32(outcome)}, append(queue, next)
			}
		}
	}
	return s.trace(arrivals, entry, entry)
}

// distancesToSuccess returns one more than the fewest steps to success from each state.
func (s *Set) distancesToSuccess() []int32 {
	sources := make([][]int32, s.Len())
	for from := range int32(s.Len()) {
		s.budget.Reserve(32 + 8*len(s.Successors(from)))
		for _, to := range s.Successors(from) {
			sources[to] = append(sources[to], from)
		}
	}
	distances, goal := make([]int32, s.Len()), s.first(s.Succeeded)
	distances[goal] = 1
	for queue := []int32{goal}; len(queue) > 0; queue = queue[1:] {
		s.budget.Tick(1)
		for _, source := range sources[queue[0]] {
			if distances[source] == 0 {
				distances[source], queue = distances[queue[0]]+1, append(queue, source)
			}
		}
	}
	return distances
}
