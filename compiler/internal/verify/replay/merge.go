package replay

import (
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// Run returns the run that a path from the start stands for. Unless the graph is serial, that is
// the path itself. Otherwise it has the driver's outcomes of the path's last segment and each
// part's outcomes, as far as they fit, and likely ones in between.
func (g *Graph) Run(path []Step) []Step {
	if g.serial == nil {
		return path
	}
	end := int32(0)
	for _, step := range path {
		end = g.Successors(end)[step.Outcome]
	}
	run, _ := g.serial.merge(g.serial.split(path), g.Succeeded(end))
	return run
}

// split returns the steps of a path by part, up to the part of its last step.
func (s *serial) split(path []Step) [][]Step {
	paths, state := make([][]Step, 1), int32(0)
	for _, step := range path {
		for int(s.graph.states[state].segment) >= len(paths) {
			paths = append(paths, nil)
			paths[driver] = nil
		}
		part := s.driver.division.partOf[s.flow.uses[step.Node]]
		paths[part] = append(paths[part], step)
		state = s.graph.Successors(state)[step.Outcome]
	}
	return paths
}

// merge follows one run of the product, whose parts take the outcomes of their paths. It goes to
// the run's end if whole is set, and else until the driver's path and the last one are used up.
func (s *serial) merge(paths [][]Step, whole bool) (run []Step, fault *Fault) {
	e, state := s.whole.fork(nil), int32(0)
	// Without a path to follow, a run nears its end with each step of a visit and may then loop.
	for spare := len(s.nodes); spare > 0 && (whole || len(paths[driver])+len(paths[len(paths)-1]) > 0); spare-- {
		if e.graph.Transition(state) == nil {
			if kind := e.expand(state); kind != "" {
				return run, e.fault(kind, state, run)
			}
		}
		if e.graph.Transition(state) == nil {
			break
		}
		step := e.graph.Step(state, 0)
		part := int(s.driver.division.partOf[s.flow.uses[step.Node]])
		if part < len(paths) && len(paths[part]) > 0 && paths[part][0].Node == step.Node && len(paths[part][0].Transition.Outcomes) == len(step.Transition.Outcomes) {
			step.Outcome, paths[part], spare = paths[part][0].Outcome, paths[part][1:], len(s.nodes)
		} else {
			step.Outcome = s.onward(step)
		}
		run = append(run, step)
		state = e.graph.Successors(state)[step.Outcome]
	}
	return run, nil
}

// onward returns the likeliest outcome of a step after which fewer nodes lead to success.
func (s *serial) onward(step Step) int {
	if s.distances == nil {
		s.measureDistances()
	}
	best, outcomes := -1, step.Transition.Outcomes
	for k := range outcomes {
		next := follow(&s.nodes[step.Node], step.Service.Report(step.Transition, k))
		nearer := next >= 0 && s.distances[next] > 0 && s.distances[next] < s.distances[step.Node]
		if nearer && (best < 0 || likelier(outcomes[k], outcomes[best])) {
			best = k
		}
	}
	return max(best, 0)
}

func (s *serial) measureDistances() {
	s.budget.Reserve(32*len(s.nodes) + 8*len(s.flow.targets))
	s.distances = make([]int32, len(s.nodes))
	sources := make([][]int32, len(s.nodes))
	var queue []int32
	for node := range int32(len(s.nodes)) {
		for _, next := range s.flow.successors(node) {
			sources[next] = append(sources[next], node)
		}
		if s.nodes[node].End == orchestrator.Success {
			s.distances[node], queue = 1, append(queue, node)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		s.budget.Tick(budget.Lookup)
		for _, source := range sources[queue[0]] {
			if s.distances[source] == 0 {
				s.distances[source], queue = s.distances[queue[0]]+1, append(queue, source)
			}
		}
	}
}

// likelier reports whether an outcome has a greater probability than another.
func likelier(x, y model.Outcome) bool {
	return x.Probability != nil && x.Probability.Cmp(y.Probability) > 0
}
