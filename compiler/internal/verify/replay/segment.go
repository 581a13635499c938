package replay

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/solver/budget"
)

// unfinished stands in for the node at which success is claimed while a part is not final.
const unfinished = -3

// followSegments fills the serial graph. It returns the first state with a fault, or -1.
func (s *serial) followSegments() int32 {
	s.add(0, s.arrive(spot{segment: driver}))
	for state := int32(0); int(state) < len(s.spots); state++ {
		s.budget.Tick(budget.Fraction)
		switch at := s.spots[state]; {
		case at.node == succeeded:
		case at.node < 0:
			return state
		case s.nodes[at.node].End != "":
		case at.node == s.driver.graph.states[at.driver].Node:
			s.followDriverStep(state, at)
		case !s.followPartStep(state, at):
			return state
		}
	}
	return -1
}

func (s *serial) add(parent int32, at spot) int32 {
	state, ok := s.number[at]
	if !ok {
		s.budget.Reserve(stateBytes)
		state = int32(len(s.spots))
		s.spots, s.number[at] = append(s.spots, at), state
		s.graph.states = append(s.graph.states, State{Node: at.node, parent: parent, segment: at.segment})
	}
	return state
}

func (s *serial) followDriverStep(state int32, at spot) {
	step := s.driver.graph.states[at.driver]
	if at.segment != driver {
		if s.echoOf[step.Transition] == nil {
			echo := *step.Transition
			echo.Cost, echo.Amounts = new(big.Rat), nil
			s.echoOf[step.Transition], s.echoes[&echo] = &echo, step.Transition
		}
		step.Transition = s.echoOf[step.Transition]
	}
	s.graph.open(state, step.Service, step.Transition)
	for _, at.driver = range s.driver.graph.Successors(at.driver) {
		s.graph.successors = append(s.graph.successors, s.add(state, s.arrive(at)))
	}
}

// followPartStep returns false if the action is not offered.
func (s *serial) followPartStep(state int32, at spot) bool {
	taken := s.offer(at.node, at.services)
	if taken == nil {
		return false
	}
	s.coupled = s.coupled || s.tuples.Good(at.services) && s.driver.division.holdsAt[at.node]
	place := int(s.flow.requests[at.node].service)
	s.graph.open(state, s.task.Services[place], taken.Transition)
	for k, outcome := range taken.Outcomes {
		landed := at
		landed.services = s.tuples.Set(at.services, s.flow.places, place, s.leaf(place, outcome.Target))
		next, left := s.move(landed, follow(&s.nodes[at.node], taken.reports[k]))
		if left {
			next = s.arrive(next)
		}
		s.graph.successors = append(s.graph.successors, s.add(state, next))
	}
	return true
}

// move goes on to another node of a visit, and reports whether that ends the visit.
func (s *serial) move(at spot, node int32) (next spot, left bool) {
	switch {
	case node == unhandled:
	case s.nodes[node].End != "":
		s.coupled = s.coupled || s.tuples.Good(at.services) && s.driver.division.holdsAfter[at.node]
	case s.nodes[node].Store != "":
		_, at.services = s.useMemory(node, at.services)
		at.driver = s.driver.graph.Successors(at.driver)[0]
		return at, true
	}
	at.node = node
	return at, false
}

// arrive returns the first spot with a step or an end, from a state of the driver on.
func (s *serial) arrive(at spot) spot {
	for {
		s.budget.Tick(budget.Fraction)
		at.driver = s.stop(at.segment, at.driver)
		at.node = s.driver.graph.states[at.driver].Node
		switch {
		case at.node == succeeded && !s.tuples.Good(at.services):
			at.node = unfinished
			return at
		case at.node == succeeded && at.segment+1 == s.driver.division.parts:
			at.services = tuple.Blank
			return at
		case at.node == succeeded:
			at = spot{segment: at.segment + 1, services: s.firstStates(at.segment + 1)}
		case s.nodes[at.node].Recall == "":
			return at
		default:
			node, _ := s.useMemory(at.node, at.services)
			next, left := s.move(at, node)
			if !left {
				return next
			}
			at = next
		}
	}
}

func (s *serial) firstStates(segment int32) tuple.ID {
	services := tuple.Blank
	s.budget.Tick(s.flow.places)
	for place, part := range s.driver.division.partOf {
		if part == segment {
			services = s.tuples.Set(services, s.flow.places, place, s.firstLeaves[place])
		}
	}
	return services
}

// stop returns the first state of the driver, from one on, that ends, branches or is the segment's.
func (s *serial) stop(segment, from int32) int32 {
	d, known := s.stops[[2]int32{segment, from}]
	if known {
		return d
	}
	g := s.driver.graph
	for d = from; g.Transition(d) != nil && !branches(g.Successors(d)); d = g.Successors(d)[0] {
		s.budget.Tick(budget.Lookup)
		if s.driver.division.partOf[s.flow.uses[g.states[d].Node]] == segment {
			break
		}
	}
	s.budget.Reserve(budget.MapEntry)
	s.stops[[2]int32{segment, from}] = d
	return d
}

func branches(successors []int32) bool {
	return slices.ContainsFunc(successors, func(next int32) bool { return next != successors[0] })
}
