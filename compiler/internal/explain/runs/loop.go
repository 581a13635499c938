package runs

import (
	"cmp"
	"slices"

	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/compiler/internal/verify/scc"
	"example.com/compc/solver/budget"
)

// A Loop is a run that the outcomes can repeat for ever.
type Loop struct {
	// Stem leads from the start to where Cycle begins and ends.
	Stem, Cycle []replay.Step
	// Causes has a step for each of some moves without which no loop would be left. None of them can be left out.
	Causes []replay.Step
}

// Loop returns a shortest cycle through the nearest state that is on one. The start must be almost
// sure to succeed, and not realizable.
func (s *Set) Loop() Loop {
	s.budget.Reserve(20 * s.Len())
	l := looper{Set: s, components: make([]int32, s.Len()), places: make([]int32, s.Len()), distances: s.distancesToSuccess()}
	for i, component := range s.Components() {
		for place, state := range component {
			l.components[state], l.places[state] = int32(i), int32(place)
		}
	}
	entry := s.first(func(from int32) bool {
		return slices.ContainsFunc(s.Successors(from), func(to int32) bool { return l.components[to] == l.components[from] })
	})
	guilty := map[Move]bool{}
	for _, component := range s.Components() {
		l.blame(component, guilty)
	}
	stem := s.RunTo(entry)
	whole := s.Run(slices.Concat(s.PathTo(entry), s.shortestCycle(entry)))
	return Loop{stem, whole[len(stem):], s.moves(func(from int32, outcome int) bool { return guilty[MoveOf(s.Step(from, outcome))] })}
}

type looper struct {
	*Set
	// components and places locate each state.
	components, places []int32
	distances          []int32
}

// A suspect is an outcome of a service's action, in any state, with its edges in one component that
// bring success no nearer.
type suspect struct {
	moves []Move
	edges [][2]int32
	// harm is how much further off it can put success.
	harm int32
}

// blame marks the moves that keep a component's loops going.
//
// The edges that lead nearer to success form no cycle. Suspects join them, the least harmful first,
// unless they would close one. So a breakdown that lies on a loop only because scrap sends the run
// back is cleared, and the scrap is blamed. A state with a suspect edge has another outcome that does
// lead nearer, which makes the outcomes and not the orchestrator to blame.
func (l looper) blame(component []int32, guilty map[Move]bool) {
	type outcome struct {
		request
		state string
	}
	cleared, known := make([][]int32, len(component)), map[outcome]*suspect{}
	var suspects []*suspect
	for place, from := range component {
		for k, to := range l.Successors(from) {
			l.budget.Tick(budget.Lookup)
			step := l.Step(from, k)
			switch {
			case l.components[to] != l.components[from]:
			case to == from:
				guilty[MoveOf(step)] = true
			case l.distances[to] < l.distances[from]:
				cleared[place] = append(cleared[place], l.places[to])
			default:
				key := outcome{l.request(from), step.Target().Name}
				if known[key] == nil {
					known[key] = &suspect{}
					suspects = append(suspects, known[key])
				}
				s := known[key]
				s.moves, s.edges = append(s.moves, MoveOf(step)), append(s.edges, [2]int32{int32(place), l.places[to]})
				s.harm = max(s.harm, l.distances[to]-l.distances[from])
			}
		}
	}
	slices.SortStableFunc(suspects, func(a, b *suspect) int { return cmp.Compare(a.harm, b.harm) })
	l.try(suspects, cleared, guilty)
}

// try clears some suspects all at once if it can, and otherwise by halves.
func (l looper) try(suspects []*suspect, cleared [][]int32, guilty map[Move]bool) {
	if len(suspects) == 0 {
		return
	}
	for _, s := range suspects {
		for _, e := range s.edges {
			cleared[e[0]] = append(cleared[e[0]], e[1])
		}
	}
	scope := l.budget.Scope()
	acyclic := len(scc.Find(scope, len(cleared), func(place int32) []int32 { return cleared[place] })) == len(cleared)
	scope.Close()
	if acyclic {
		return
	}
	for _, s := range suspects {
		for _, e := range s.edges {
			cleared[e[0]] = cleared[e[0]][:len(cleared[e[0]])-1]
		}
	}
	if half := len(suspects) / 2; half > 0 {
		l.try(suspects[:half], cleared, guilty)
		l.try(suspects[half:], cleared, guilty)
		return
	}
	for _, move := range suspects[0].moves {
		guilty[move] = true
	}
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

// distancesToSuccess returns one more than the fewest steps to success from each state, or 0 where
// it is out of reach. Some run must succeed.
func (s *Set) distancesToSuccess() []int32 {
	sources := make([][]int32, s.Len())
	for from := range int32(s.Len()) {
		s.budget.Reserve(32 + 8*len(s.Successors(from)))
		s.budget.Tick(budget.Lookup)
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
