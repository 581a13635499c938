package history

import (
	"maps"
	"slices"

	"example.com/compc/lang/model"
)

// Task returns the task that starts here.
func (p *Position) Task() *model.Task {
	start := &model.Start{}
	for i, service := range p.services {
		if p.withdrawn[service.Name] {
			start.Withdrawn = append(start.Withdrawn, i)
		}
	}
	if len(p.past) == 0 && start.Withdrawn == nil {
		return p.edition.task
	}
	task := *p.edition.task
	task.Start, task.Services = start, slices.Clone(p.services)
	for _, measure := range slices.Sorted(maps.Keys(p.spent)) {
		start.Spent = append(start.Spent, model.Amount{Measure: measure, Value: p.spent[measure]})
	}
	translators := map[int]*translator{}
	for _, f := range p.past {
		event := model.Event{Service: p.edition.community[f.service.Name], Action: f.action, State: f.state}
		if f.edition != p.edition {
			if translators[event.Service] == nil {
				translators[event.Service] = newTranslator(p.services[event.Service])
			}
			t := translators[event.Service]
			event.State = t.index(f)
			task.Services[event.Service] = t.service
		}
		start.Past = append(start.Past, event)
	}
	return &task
}

// A translator finds the states of earlier editions in a service of this one.
type translator struct {
	service *model.Service
	indexes map[string]int
}

func newTranslator(service *model.Service) *translator {
	t := &translator{service: service, indexes: make(map[string]int, len(service.States))}
	for i := range service.States {
		t.indexes[service.Describe(i)] = i
	}
	return t
}

// index adds a state that the service no longer has to a copy of it. Nothing leads there, and it is
// not the current one, so it is only there for formulas to read the past.
func (t *translator) index(f fact) int {
	key := f.service.Describe(f.state)
	if _, known := t.indexes[key]; !known {
		former, extended := f.service.States[f.state], *t.service
		former.Transitions = nil
		t.indexes[key] = len(extended.States)
		extended.States = append(slices.Clip(extended.States), former)
		t.service = &extended
	}
	return t.indexes[key]
}
