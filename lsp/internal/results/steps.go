package results

import (
	"context"
	"maps"
	"slices"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
)

// The most steps that are kept, and the most outcomes of each.
const (
	maxSteps    = 8
	maxOutcomes = 6
)

// Steps are the nodes of an optimal orchestrator that are nearest its start.
type Steps []Step

// A Step asks a service for an action.
type Step struct {
	Service, Action string
	Outcomes        []Outcome
	// More tells that outcomes were left out.
	More bool
}

// An Outcome tells what follows when the service lands in a state.
type Outcome struct {
	State string
	// End is set if the run ends. Otherwise Step numbers the next step from 1, or is 0 if that was
	// left out.
	End  string
	Step int
}

// Steps returns a wanted task's first steps, and starts the work on them if need be. They are nil
// if the work is not done or a budget stopped it, and empty if the run ends at once.
func (c *Cache) Steps(task Task) (steps Steps, done bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	j := c.ensure(c.entries[task.Key], firstSteps, task)
	return j.steps, j.done
}

func findSteps(ctx context.Context, task Task, options compiler.Options) (finding, error) {
	built, answer := compiler.Build(ctx, task.Task, options)
	if built == nil || answer.OutOfBudget() {
		return finding{}, answer.Stopped
	}
	return finding{steps: stepsOf(built)}, answer.Stopped
}

func stepsOf(o *orchestrator.Orchestrator) Steps {
	steps := Steps{}
	if o.Nodes[o.Start].End != "" {
		return steps
	}
	order := []int{o.Start}
	for len(steps) < len(order) {
		node := o.Nodes[order[len(steps)]]
		states := slices.Sorted(maps.Keys(node.Next))
		step := Step{Service: node.Service, Action: node.Action, More: len(states) > maxOutcomes}
		for _, state := range states[:min(len(states), maxOutcomes)] {
			next := node.Next[state]
			end := o.Nodes[next].End
			if end == "" && len(order) < maxSteps && !slices.Contains(order, next) {
				order = append(order, next)
			}
			step.Outcomes = append(step.Outcomes, Outcome{state, end, slices.Index(order, next) + 1})
		}
		steps = append(steps, step)
	}
	return steps
}
