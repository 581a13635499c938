package conflict

import (
	"slices"
	"strconv"

	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// An Excess is a run that meets the other clauses, and adds the least to a limit's objective.
type Excess struct {
	Limit *model.Limit
	Run   []replay.Step
	// Whole tells that those are all the other clauses of the task, and not only of the conflict.
	Whole bool
}

// measureLimits reports whether the search sufficed.
func (f *finder) measureLimits() bool {
	const most = 3
	limits := slices.DeleteFunc(slices.Clone(f.Clauses), func(c Clause) bool { return !isLimit(c) })
	for _, limit := range limits[:min(most, len(limits))] {
		for i, clauses := range [][]Clause{f.clauses, f.Clauses} {
			run, result := f.cheapestRun(with(f.task, unensured(except(clauses, []Clause{limit}))), limit.Limit.Objective)
			if result == feasible {
				f.Excesses = append(f.Excesses, Excess{limit.Limit, run, i == 0})
				break
			}
			if result == undecided && i > 0 {
				return false
			}
		}
	}
	return true
}

// cheapestRun returns a run that succeeds with the least total of an objective, whatever outcomes
// that takes. It solves a task in which each outcome is an action of its own. Its services must be
// the finder's, or copies in the same order.
func (f *finder) cheapestRun(task *model.Task, objective model.Objective) ([]replay.Step, outcome) {
	chosen := *task
	chosen.Services, chosen.Minimize = make([]*model.Service, len(task.Services)), []model.Objective{objective}
	aliases, originals := map[string][]string{}, map[*model.Transition]replay.Step{}
	alias := func(action string, outcome int) string {
		if aliases[action] == nil {
			aliases[action] = []string{action}
		}
		if outcome == len(aliases[action]) {
			// No name in a specification has a line break.
			aliases[action] = append(aliases[action], action+"\n"+strconv.Itoa(outcome))
		}
		return aliases[action][outcome]
	}
	for i, service := range task.Services {
		chosen.Services[i] = new(*service)
		chosen.Services[i].States = slices.Clone(service.States)
		for k := range service.States {
			steps := stepsFrom(f.task.Services[i], k)
			transitions := make([]model.Transition, len(steps))
			for n, step := range steps {
				transitions[n] = *step.Transition
				transitions[n].Action = alias(step.Transition.Action, step.Outcome)
				transitions[n].Outcomes = []model.Outcome{{Target: step.Transition.Outcomes[step.Outcome].Target, Probability: certain}}
				originals[&transitions[n]] = step
			}
			chosen.Services[i].States[k].Transitions = transitions
		}
	}
	chosen.Ignored = nil
	for _, action := range task.Ignored {
		alias(action, 0)
		chosen.Ignored = append(chosen.Ignored, aliases[action]...)
	}
	chosen.Requirements = rewrite(task.Requirements, func(atom occurrence) *model.Formula {
		if !isRequest(atom.Formula) || aliases[atom.Name] == nil {
			return atom.Formula
		}
		return anyOf(*atom.Formula, aliases[atom.Name])
	})
	run, result := f.run(&chosen, f.largestAllowance())
	for i, step := range run {
		run[i] = originals[step.Transition]
	}
	return run, result
}

func stepsFrom(service *model.Service, state int) []replay.Step {
	var steps []replay.Step
	transitions := service.States[state].Transitions
	for i := range transitions {
		for outcome := range transitions[i].Outcomes {
			steps = append(steps, replay.Step{Service: service, Transition: &transitions[i], Outcome: outcome})
		}
	}
	return steps
}

// run returns a shortest run on which the task's best orchestrator succeeds. It is not nil if the
// task is feasible.
func (p *prober) run(task *model.Task, memory int64) ([]replay.Step, outcome) {
	answer := p.ask(p.ctx, task, solver.Options{Controller: true, MaxMemory: memory})
	switch {
	case answer.Verdict == model.Impossible:
		return nil, infeasible
	case answer.Stopped != nil || answer.Controller == nil:
		return nil, undecided
	}
	run := []replay.Step{}
	states := map[*model.Service]int{}
	for i, state := range task.Start.States(task.Services) {
		states[task.Services[i]] = state
	}
	path, found := shortestPath(answer.Controller)
	if !found {
		return nil, undecided
	}
	for _, edge := range path {
		node := answer.Controller.Nodes[edge.from]
		steps := stepsFrom(node.Service, states[node.Service])
		step := steps[slices.IndexFunc(steps, func(s replay.Step) bool { return s.Transition.Action == node.Action && s.Report() == edge.report })]
		run, states[node.Service] = append(run, step), step.Transition.Outcomes[step.Outcome].Target
	}
	return run, feasible
}

// An arrival is an edge of a controller.
type arrival struct {
	from   int
	report string
}

// shortestPath returns the edges that lead to success soonest.
func shortestPath(c *solver.Controller) (path []arrival, found bool) {
	arrivals := map[int]arrival{0: {}}
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		node := c.Nodes[queue[0]]
		if node.Service == nil && node.Success {
			for at := queue[0]; at != 0; at = arrivals[at].from {
				path = append(path, arrivals[at])
			}
			slices.Reverse(path)
			return path, true
		}
		for _, edge := range node.Next {
			if _, seen := arrivals[edge.Node]; !seen && node.Service != nil {
				arrivals[edge.Node], queue = arrival{queue[0], edge.Report}, append(queue, edge.Node)
			}
		}
	}
	return nil, false
}
