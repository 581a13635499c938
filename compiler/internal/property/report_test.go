package property

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang/model"
)

// forEachTask checks random tasks whose products are small enough for the reference. It reports
// the first few that fail, shrunk.
func forEachTask(t *testing.T, quick int, check func(*product) error) {
	t.Helper()
	try := func(task *model.Task) (err error) {
		defer func() {
			if r := recover(); r != nil {
				err = fmt.Errorf("panic: %v", r)
			}
		}()
		if p := newProduct(task); p != nil {
			return check(p)
		}
		return nil
	}
	failures := 0
	for seed := range cases(t, quick) {
		task := newGenerator(seed).task()
		if err := try(task); err != nil {
			task, err = shrink(task, err, try)
			t.Errorf("seed %d: %v\n%s", seed, err, sourceOf(task))
			if failures++; failures == 3 {
				t.FailNow()
			}
		}
	}
}

func shrink(task *model.Task, err error, try func(*model.Task) error) (*model.Task, error) {
	for _, smaller := range simplifications(task) {
		if err := try(smaller); err != nil {
			return shrink(smaller, err, try)
		}
	}
	return task, err
}

func without[T any](list []T, i int) []T { return slices.Concat(list[:i], list[i+1:]) }

func with[T any](list []T, i int, item T) []T { return slices.Concat(list[:i], []T{item}, list[i+1:]) }

func simplifications(task *model.Task) []*model.Task {
	var list []*model.Task
	add := func(services []*model.Service, requirements []model.Requirement) {
		list = append(list, &model.Task{Name: task.Name, Services: services, Requirements: requirements, Ignored: task.Ignored})
	}
	for i, r := range task.Requirements {
		add(task.Services, without(task.Requirements, i))
		for _, operand := range []*model.Formula{r.Formula.Left, r.Formula.Right} {
			if operand != nil {
				add(task.Services, with(task.Requirements, i, model.Requirement{Formula: operand}))
			}
		}
	}
	for i, service := range task.Services {
		if len(task.Services) > 1 {
			add(without(task.Services, i), task.Requirements)
		}
		for k, state := range service.States {
			for n := range state.Transitions {
				smaller := *service
				smaller.States = with(service.States, k, model.State{Name: state.Name, Final: state.Final, Transitions: without(state.Transitions, n)})
				add(with(task.Services, i, &smaller), task.Requirements)
			}
		}
	}
	return list
}

var spellings = map[model.Op]string{
	model.True: "true", model.False: "false", model.Last: "last",
	model.Not: "!", model.Next: "X ", model.WeakNext: "WX ", model.Eventually: "F ", model.Always: "G ",
	model.And: "&", model.Or: "|", model.Implies: "->", model.Iff: "<->",
	model.Until: "U", model.WeakUntil: "W", model.Release: "R",
}

func formulaText(f *model.Formula) string {
	switch {
	case f.Op == model.Action:
		return f.Name
	case f.Op == model.AtLeast:
		return fmt.Sprintf("at_least(%d, %s)", f.Count, formulaText(f.Left))
	case f.Right != nil:
		return fmt.Sprintf("(%s %s %s)", formulaText(f.Left), spellings[f.Op], formulaText(f.Right))
	case f.Left != nil:
		return spellings[f.Op] + formulaText(f.Left)
	}
	return spellings[f.Op]
}

func transitionText(service *model.Service, t model.Transition) string {
	var outcomes []string
	for _, outcome := range t.Outcomes {
		text := service.States[outcome.Target].Name
		if len(t.Outcomes) > 1 && outcome.Probability != nil {
			text += ": " + outcome.Probability.RatString()
		}
		outcomes = append(outcomes, text)
	}
	return fmt.Sprintf("%s -> %s cost %s", t.Action, strings.Join(outcomes, " | "), t.Cost.RatString())
}

// sourceOf writes a task as a .comp file.
func sourceOf(task *model.Task) string {
	var lines, names []string
	for _, service := range task.Services {
		names, lines = append(names, service.Name), append(lines, "service "+service.Name+" {")
		for i, state := range service.States {
			head := "state " + state.Name
			if state.Final {
				head = "final " + head
			}
			if i == service.Initial {
				head = "initial " + head
			}
			var transitions []string
			for _, t := range state.Transitions {
				transitions = append(transitions, transitionText(service, t))
			}
			lines = append(lines, fmt.Sprintf("  %s { %s }", head, strings.Join(transitions, "  ")))
		}
		lines = append(lines, "}")
	}
	// An action must be offered somewhere, if only outside the community.
	lines = append(lines, "service elsewhere { initial final state s { "+strings.Join(slices.Concat(jobs, chores), " -> s  ")+" -> s } }")
	lines = append(lines, fmt.Sprintf("task %s using %s {", task.Name, strings.Join(names, ", ")))
	if len(task.Ignored) > 0 {
		lines = append(lines, "  ignore "+strings.Join(task.Ignored, ", "))
	}
	for _, r := range task.Requirements {
		lines = append(lines, "  require "+formulaText(r.Formula))
	}
	return strings.Join(append(lines, "}\n"), "\n")
}
