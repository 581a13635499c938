package conflict

import (
	"math/big"
	"slices"

	"example.com/compc/lang/model"
)

// Reachable tells which of a service's states some run leads to from the given one.
func Reachable(service *model.Service, from int) []bool {
	reached := make([]bool, len(service.States))
	reached[from] = true
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, transition := range service.States[queue[0]].Transitions {
			for _, outcome := range transition.Outcomes {
				if !reached[outcome.Target] {
					reached[outcome.Target], queue = true, append(queue, outcome.Target)
				}
			}
		}
	}
	return reached
}

// CanEnd reports whether some run leads a service from a state to a final one.
func CanEnd(service *model.Service, from int) bool {
	for i, reached := range Reachable(service, from) {
		if reached && service.States[i].Final {
			return true
		}
	}
	return false
}

// offered returns the sorted actions that the services list in the states that they can reach.
func offered(services []*model.Service) []string {
	var actions []string
	for _, service := range services {
		for i, reached := range Reachable(service, service.Initial) {
			for _, transition := range service.States[i].Transitions {
				if reached {
					actions = append(actions, transition.Action)
				}
			}
		}
	}
	slices.Sort(actions)
	return slices.Compact(actions)
}

// Mentioned returns the sorted actions that the requirements name.
func Mentioned(requirements []model.Requirement) []string {
	var actions []string
	var stack []*model.Formula
	for _, requirement := range requirements {
		stack = append(stack, requirement.Formula)
	}
	for seen := map[*model.Formula]bool{nil: true}; len(stack) > 0; {
		f := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[f] {
			continue
		}
		if seen[f], stack = true, append(stack, f.Left, f.Right); f.Op == model.Action {
			actions = append(actions, f.Name)
		}
	}
	slices.Sort(actions)
	return slices.Compact(actions)
}

// unusedName returns a name that is in none of the lists.
func unusedName(lists ...[]string) string {
	longest := ""
	for _, name := range slices.Concat(lists...) {
		if len(name) > len(longest) {
			longest = name
		}
	}
	return longest + "'"
}

// obliging returns a service that performs any of the actions, at any time.
func obliging(actions []string) *model.Service {
	one := big.NewRat(1, 1)
	state := model.State{Final: true}
	for _, action := range actions {
		state.Transitions = append(state.Transitions, model.Transition{Action: action, Cost: one, Outcomes: []model.Outcome{{Probability: one}}})
	}
	return &model.Service{States: []model.State{state}}
}

// endingAnywhere returns the services with every state final, except for the bound ones.
func endingAnywhere(services, bound []*model.Service) []*model.Service {
	relaxed, isBound := slices.Clone(services), setOf(bound)
	for i, service := range services {
		if !isBound[service] {
			relaxed[i] = new(*service)
			relaxed[i].States = slices.Clone(service.States)
			for k := range service.States {
				relaxed[i].States[k].Final = true
			}
		}
	}
	return relaxed
}

func withServices(task *model.Task, services ...*model.Service) *model.Task {
	return &model.Task{Services: services, Requirements: task.Requirements, Ignored: task.Ignored}
}

// withFewServices keeps a service for each action that the requirements name, and those that must
// move to end in a final state. The others can stay idle, so its runs are runs of the task. It
// returns the task itself if it keeps them all.
func withFewServices(task *model.Task) *model.Task {
	kept, offering := map[*model.Service]bool{}, map[string][]*model.Service{}
	for _, service := range task.Services {
		kept[service] = !service.States[service.Initial].Final
		for _, action := range offered([]*model.Service{service}) {
			offering[action] = append(offering[action], service)
		}
	}
	// The services of the rare actions often cover the common ones.
	actions := Mentioned(task.Requirements)
	slices.SortStableFunc(actions, func(a, b string) int { return len(offering[a]) - len(offering[b]) })
	for _, action := range actions {
		if list := offering[action]; len(list) > 0 && !slices.ContainsFunc(list, func(s *model.Service) bool { return kept[s] }) {
			kept[list[0]] = true
		}
	}
	services := slices.DeleteFunc(slices.Clone(task.Services), func(s *model.Service) bool { return !kept[s] })
	if len(services) == len(task.Services) {
		return task
	}
	return withServices(task, services...)
}

func setOf[T comparable](list []T) map[T]bool {
	set := make(map[T]bool, len(list))
	for _, member := range list {
		set[member] = true
	}
	return set
}

func except[T comparable](list, unwanted []T) []T {
	set := setOf(unwanted)
	return slices.DeleteFunc(slices.Clone(list), func(member T) bool { return set[member] })
}
