package conflict

import (
	"math/big"
	"slices"
	"strconv"

	"example.com/compc/lang/model"
)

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

var certain = big.NewRat(1, 1)

// offering returns transitions for the actions, each of which may land in any of so many states.
func offering(actions []string, states int) []model.Transition {
	outcomes := make([]model.Outcome, states)
	for i := range outcomes {
		outcomes[i].Target = i
	}
	if states == 1 {
		outcomes[0].Probability = certain
	}
	transitions := make([]model.Transition, len(actions))
	for i, action := range actions {
		transitions[i] = model.Transition{Action: action, Cost: certain, Outcomes: outcomes}
	}
	return transitions
}

// universal returns a service that performs any of the actions, at any time.
func universal(actions []string) *model.Service {
	return &model.Service{States: []model.State{{Final: true, Transitions: offering(actions, 1)}}}
}

// A substitute takes a service's place in a variant of a task. Without a service, it drops it.
type substitute struct {
	service *model.Service
	// states maps the original's states to its own, unless they are the same.
	states    []int
	withdrawn bool
}

// unconstrained returns a substitute that performs any of the actions, and lands in any state. It has one
// state for all those that the atoms cannot tell apart.
func unconstrained(service *model.Service, atoms []*model.Formula, actions []string) substitute {
	free := substitute{service: &model.Service{Name: service.Name, Variables: service.Variables}, states: make([]int, len(service.States))}
	numbers := map[string]int{}
	for i, state := range service.States {
		var looks []byte
		for _, atom := range atoms {
			looks = strconv.AppendBool(looks, !isRequest(atom) && service.Holds(atom, i))
		}
		if _, ok := numbers[string(looks)]; !ok {
			numbers[string(looks)] = len(free.service.States)
			free.service.States = append(free.service.States, model.State{Name: state.Name, Values: state.Values, Final: true})
		}
		free.states[i] = numbers[string(looks)]
	}
	transitions := offering(actions, len(free.service.States))
	for i := range free.service.States {
		free.service.States[i].Transitions = transitions
	}
	free.service.Initial = free.states[service.Initial]
	return free
}

// substituted returns a task with a substitute for each service, given by its index. A dropped
// service that has a past stays, withdrawn, for the formulas to read that past.
func substituted(task *model.Task, choose func(i int) substitute) *model.Task {
	variant, hasPast := *task, map[int]bool{}
	for _, event := range task.Start.Events() {
		hasPast[event.Service] = true
	}
	variant.Services = nil
	start, substitutes, places := &model.Start{}, make([]substitute, len(task.Services)), make([]int, len(task.Services))
	for i, service := range task.Services {
		s := choose(i)
		if s.service == nil && hasPast[i] {
			s = substitute{service: service, withdrawn: true}
		}
		substitutes[i], places[i] = s, len(variant.Services)
		if s.withdrawn {
			start.Withdrawn = append(start.Withdrawn, places[i])
		}
		if s.service != nil {
			variant.Services = append(variant.Services, s.service)
		}
	}
	for _, event := range task.Start.Events() {
		if states := substitutes[event.Service].states; states != nil {
			event.State = states[event.State]
		}
		event.Service = places[event.Service]
		start.Past = append(start.Past, event)
	}
	if task.Start != nil {
		start.Spent = task.Start.Spent
	}
	if task.Start != nil || start.Withdrawn != nil {
		variant.Start = start
	}
	return &variant
}

// standingIn returns a task in which only the kept services hold to their transitions, and may end
// anywhere. One stand-in does the common actions for the others. Of those, each that a formula sees
// has a stand-in of its own, which does the personal actions. No limit applies.
func standingIn(task *model.Task, kept []*model.Service, common, personal []string) *model.Task {
	isKept, seen := setOf(kept), observed(task.Requirements)
	// The formulas cannot tell apart the actions that they do not name, nor those that are ignored.
	unnamed := except(personal, slices.Concat(task.Ignored, mentioned(task.Requirements)))
	personal = slices.Concat(except(personal, slices.Concat(task.Ignored, unnamed)), unnamed[:min(1, len(unnamed))], task.Ignored[:min(1, len(task.Ignored))])
	variant := substituted(task, func(i int) substitute {
		switch service := task.Services[i]; {
		case isKept[service]:
			return substitute{service: allFinal(service), withdrawn: task.Start.Withdrew(i)}
		case seen[service.Name] != nil:
			return unconstrained(service, seen[service.Name], personal)
		}
		return substitute{}
	})
	variant.Services, variant.Limits = append(variant.Services, universal(common)), nil
	return variant
}

func allFinal(service *model.Service) *model.Service {
	relaxed := *service
	relaxed.States = slices.Clone(service.States)
	for k := range relaxed.States {
		relaxed.States[k].Final = true
	}
	return &relaxed
}

// endingAnywhere returns the task with every state final, except in the bound services.
func endingAnywhere(task *model.Task, bound []*model.Service) *model.Task {
	variant, isBound := *task, setOf(bound)
	variant.Services = slices.Clone(task.Services)
	for i, service := range task.Services {
		if !isBound[service] {
			variant.Services[i] = allFinal(service)
		}
	}
	return &variant
}

// withFewServices keeps a service for each action that the requirements name, those whose own
// actions they name, and those that must move to end in a final state. The others stay idle, so its
// runs are runs of the task. It returns the task itself if it keeps them all.
func withFewServices(task *model.Task) *model.Task {
	kept, offering := map[*model.Service]bool{}, map[string][]*model.Service{}
	all, seen := members(task), observed(task.Requirements)
	for _, service := range task.Services {
		m := all[service]
		kept[service] = !service.States[m.State].Final || slices.ContainsFunc(seen[service.Name], isRequest)
		for _, action := range m.offers {
			offering[action] = append(offering[action], service)
		}
	}
	// The services of the rare actions often cover the common ones.
	actions := mentioned(task.Requirements)
	slices.SortStableFunc(actions, func(a, b string) int { return len(offering[a]) - len(offering[b]) })
	for _, action := range actions {
		if list := offering[action]; len(list) > 0 && !slices.ContainsFunc(list, func(s *model.Service) bool { return kept[s] }) {
			kept[list[0]] = true
		}
	}
	if !slices.ContainsFunc(task.Services, func(s *model.Service) bool { return !kept[s] }) {
		return task
	}
	return substituted(task, func(i int) substitute {
		if service := task.Services[i]; kept[service] || seen[service.Name] != nil {
			return substitute{service: service, withdrawn: all[service].Withdrawn || !kept[service]}
		}
		return substitute{}
	})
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
