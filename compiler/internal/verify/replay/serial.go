package replay

import (
	"slices"

	"example.com/compc/compiler/internal/verify/chain"
	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/lang/model"
)

// A serial graph stands for a product that is too large to list. It has a segment with the runs of
// the driver, and after its success one for each part, with the runs of that part and the driver.
// Every step counts in one segment. In the others, a driver's step is left out or, if it branches,
// is an echo: it has the same outcomes, and no amounts.
//
// Nothing that a part does changes the driver's course. So the parts are independent given that
// course, and the serial graph has the product's verdict and values in two cases. If the driver
// never branches, the probability is the product of the parts', and expectations given success and
// worst runs add up. If no part can fail, the driver alone decides success, and expectations given
// success add up.
type serial struct {
	*explorer
	// whole has the requirements that the others leave out as implied.
	whole, driver *explorer
	graph         *Graph
	spots         []spot
	number        map[spot]int32
	// echoes maps an echo to the driver's transition, and echoOf the other way.
	echoes, echoOf map[*model.Transition]*model.Transition
	// stops remembers the next state of the driver that matters to a segment.
	stops map[[2]int32]int32
	// coupled tells that some run's success turned out to depend on several parts at once.
	coupled bool
	// distances has, by node, one more than the fewest edges to a success.
	distances []int32
}

// A spot is a position within a segment: a state of the driver's graph, and the part's own states.
type spot struct {
	segment, driver, node int32
	services              tuple.ID
}

// exploreSerially returns the serial graph, or nil if it would not stand for the product.
func (e *explorer) exploreSerially(worstCase bool) (*Graph, *Fault) {
	whole := e
	rest, ensuring := e.task.WithoutImplied()
	implied := len(rest.Requirements) < len(e.task.Requirements)
	if implied {
		e = newExplorer(e.budget, rest, e.orchestrator)
	}
	d := e.divide()
	if d == nil || len(e.task.Limits) > 0 || implied && e.task.Start != nil && e.required.Accepts(e.required.start) {
		return nil, nil
	}
	s := &serial{
		explorer: e, whole: whole, driver: e.fork(d), graph: new(Graph), number: map[spot]int32{}, stops: map[[2]int32]int32{},
		echoes: map[*model.Transition]*model.Transition{}, echoOf: map[*model.Transition]*model.Transition{},
	}
	s.graph.serial = s
	faulty, independent := s.driver.followDriver()
	if !independent {
		return nil, nil
	}
	if faulty >= 0 {
		path := slices.DeleteFunc(s.driver.graph.PathTo(faulty), func(step Step) bool { return step.Service == nil })
		return s.confirm([][]Step{driver: path})
	}
	course := chain.New(e.budget, s.driver.graph)
	if course.Verdict(0) == model.Impossible || s.goesOnWhenLost(course) {
		return nil, nil
	}
	if faulty := s.followSegments(); faulty >= 0 {
		return s.confirm(s.split(s.graph.PathTo(faulty)))
	}
	if s.coupled || !s.adds(course, worstCase, ensuring) {
		return nil, nil
	}
	return s.graph, nil
}

// confirm returns the fault of a real run. There is none if another part always fails before it.
func (s *serial) confirm(paths [][]Step) (*Graph, *Fault) {
	if _, fault := s.merge(paths, true); fault != nil {
		return s.graph, fault
	}
	return nil, nil
}

func (s *serial) goesOnWhenLost(course *chain.Chain) bool {
	for d := range int32(s.driver.graph.Len()) {
		if course.Verdict(d) == model.Impossible && s.driver.graph.Transition(d) != nil {
			return true
		}
	}
	return false
}

// adds reports whether the graph is of one of the two cases in which values add up.
func (s *serial) adds(course *chain.Chain, worstCase, ensuring bool) bool {
	whole, partFails := chain.New(s.budget, s.graph), false
	for state, at := range s.spots {
		partFails = partFails || whole.Verdict(int32(state)) == model.Impossible && course.Verdict(at.driver) != model.Impossible
	}
	switch {
	case whole.Verdict(0) == model.Impossible:
		return false
	case (ensuring || s.task.Worth != nil && !worstCase) && whole.Verdict(0) < model.AlmostSure:
		// A failure ends the other parts' work too, so expectations over all runs do not add up.
		// Nor is an ensured rule implied then.
		return false
	case len(s.echoes) == 0:
		return true
	}
	return !partFails && (!worstCase || whole.Verdict(0) < model.Realizable)
}

// Serial reports whether the graph has the parts' runs one after another. Its verdict, worst run and
// expectations given success are then those of the orchestrator, but a path is no run until
// [Graph.Run] has made it one, and expectations over all runs are right only if none fails.
func (g *Graph) Serial() bool { return g.serial != nil }

// Original returns the transition of a state, which is not the state's own if that is an echo.
func (g *Graph) Original(s int32) (transition *model.Transition, echo bool) {
	if g.serial != nil && g.serial.echoes[g.Transition(s)] != nil {
		return g.serial.echoes[g.Transition(s)], true
	}
	return g.Transition(s), false
}

// Origin returns the state whose probability of success is the orchestrator's. Each segment with
// echoes runs the driver's risk again, so in a graph that has some it is where the last one starts.
func (g *Graph) Origin() int32 {
	if g.serial == nil || len(g.serial.echoes) == 0 {
		return 0
	}
	last := g.serial.driver.division.parts - 1
	return int32(slices.IndexFunc(g.states, func(state State) bool { return state.segment == last && state.Node != succeeded }))
}
