package conflict

import (
	"maps"
	"slices"

	"example.com/compc/lang/model"
)

// reachable tells which of a service's states some run leads to from the given one.
func reachable(service *model.Service, from int) []bool {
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

// A Member is a service as a task finds it at its start.
type Member struct {
	*model.Service
	State     int
	Withdrawn bool
	// Reachable tells which states the rest of a run can put it in.
	Reachable []bool
	// offers lists the sorted actions that it can still get to perform.
	offers []string
}

func members(task *model.Task) map[*model.Service]*Member {
	all := map[*model.Service]*Member{}
	for i, state := range task.Start.States(task.Services) {
		m := &Member{Service: task.Services[i], State: state, Withdrawn: task.Start.Withdrew(i)}
		all[m.Service] = m
		if m.Withdrawn {
			m.Reachable = make([]bool, len(m.States))
			m.Reachable[state] = true
			continue
		}
		m.Reachable = reachable(m.Service, state)
		offers := map[string]bool{}
		for k, reached := range m.Reachable {
			for n := 0; reached && n < len(m.States[k].Transitions); n++ {
				offers[m.States[k].Transitions[n].Action] = true
			}
		}
		m.offers = slices.Sorted(maps.Keys(offers))
	}
	return all
}

// offered returns the sorted actions that the services can still get to perform.
func (f *finder) offered(services []*model.Service) []string {
	var actions []string
	for _, service := range services {
		actions = append(actions, f.Members[service].offers...)
	}
	slices.Sort(actions)
	return slices.Compact(actions)
}
