package property

import (
	"fmt"
	"slices"
	"testing"

	"example.com/compc/lang/model"
)

// forEachTask checks random tasks of each flavour, as a subtest of that name. A quick run has the
// given number of plain tasks and of mixed ones, and a third as many of each other flavour.
func forEachTask(t *testing.T, quick int, check func(*product) error) {
	t.Helper()
	for _, flavour := range flavours {
		t.Run(flavour.name, func(t *testing.T) {
			count := cases(t, quick)
			if flavour.name != "plain" && flavour.name != "mixed" {
				count /= 3
			}
			checkTasks(t, count, func(seed int) *model.Task { return randomTask(seed, flavour.features) }, check)
		})
	}
}

// checkTasks checks the tasks whose products are small enough for the reference. It reports the
// first few that fail, shrunk.
func checkTasks(t *testing.T, count int, generate func(seed int) *model.Task, check func(*product) error) {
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
	const most = 2
	for seed, failures := 0, 0; seed < count && failures < most; seed++ {
		task := generate(seed)
		if err := try(task); err != nil {
			task, err = shrink(task, err, try)
			t.Errorf("seed %d: %v\n%s", seed, err, sourceOf(task))
			failures++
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
	variant := func() *model.Task {
		list = append(list, new(*task))
		return list[len(list)-1]
	}
	if task.Worth != nil {
		variant().Worth = nil
	}
	for i := range task.Minimize {
		variant().Minimize = without(task.Minimize, i)
	}
	for i := range task.Limits {
		variant().Limits = without(task.Limits, i)
	}
	if start := task.Start; start != nil {
		variant().Start = nil
		for i := range start.Past {
			variant().Start = &model.Start{Past: without(start.Past, i), Spent: start.Spent, Withdrawn: start.Withdrawn}
		}
	}
	for i, r := range task.Requirements {
		variant().Requirements = without(task.Requirements, i)
		if r.Ensured {
			variant().Requirements = with(task.Requirements, i, model.Requirement{Formula: r.Formula})
		}
		for _, operand := range []*model.Formula{r.Formula.Left, r.Formula.Right} {
			if operand != nil {
				variant().Requirements = with(task.Requirements, i, model.Requirement{Formula: operand, Ensured: r.Ensured})
			}
		}
	}
	for i, service := range task.Services {
		observed := slices.ContainsFunc(task.Requirements, func(r model.Requirement) bool { return sees(r.Formula, service.Name) })
		if len(task.Services) > 1 && !observed {
			smaller := variant()
			smaller.Services, smaller.Start = without(task.Services, i), startWithout(task.Start, i)
		}
		for k, state := range service.States {
			for n := range state.Transitions {
				smaller, fewer := *service, state
				fewer.Transitions = without(state.Transitions, n)
				smaller.States = with(service.States, k, fewer)
				variant().Services = with(task.Services, i, &smaller)
			}
		}
	}
	return list
}

func sees(f *model.Formula, service string) bool {
	return f != nil && (f.Service == service || sees(f.Left, service) || sees(f.Right, service))
}

func startWithout(start *model.Start, service int) *model.Start {
	if start == nil {
		return nil
	}
	renumber := func(i int) int {
		if i > service {
			return i - 1
		}
		return i
	}
	smaller := &model.Start{Spent: start.Spent}
	for _, event := range start.Past {
		if event.Service != service {
			smaller.Past = append(smaller.Past, model.Event{Service: renumber(event.Service), Action: event.Action, State: event.State})
		}
	}
	for _, i := range start.Withdrawn {
		if i != service {
			smaller.Withdrawn = append(smaller.Withdrawn, renumber(i))
		}
	}
	return smaller
}
