package compiler

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler/internal/explain/conflict"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// blamef adds a remark, unless it is there already. States that differ only in their variables
// would repeat it.
func (e *explainer) blamef(about Remark, format string, args ...any) {
	about.Location, about.Message = locate(about.Span), fmt.Sprintf(format, args...)
	if !e.blamed[about] {
		e.blamed[about], e.Blame = true, append(e.Blame, about)
	}
}

func aboutService(service *model.Service) Remark {
	return Remark{Service: service.Name, Span: service.Span}
}

func aboutTransition(service *model.Service, state model.State, transition model.Transition) Remark {
	return Remark{Service: service.Name, State: state.Name, Action: transition.Action, Span: transition.Span}
}

// blameMoves makes one remark for an outcome of a template, however many services share it.
func (e *explainer) blameMoves(steps []replay.Step, verb string) {
	type place struct {
		span  source.Span
		state string
	}
	services := map[place]map[*model.Service]bool{}
	var firsts []replay.Step
	for _, step := range steps {
		at := place{step.Transition.Span, step.Target().Name}
		if services[at] == nil {
			services[at], firsts = map[*model.Service]bool{}, append(firsts, step)
		}
		services[at][step.Service] = true
	}
	for _, step := range firsts {
		others := ""
		if count := len(services[place{step.Transition.Span, step.Target().Name}]) - 1; count > 0 {
			others = ", as can the same outcome of " + english.Plural(count, "other service", "")
		}
		state := step.Service.States[e.source(step.Service, step.Transition)]
		e.blamef(aboutTransition(step.Service, state, *step.Transition), "%s %s%s", words.Code(words.Step(step)), verb, others)
	}
}

// source returns the index of the state that lists a transition.
func (e *explainer) source(service *model.Service, transition *model.Transition) int {
	if _, ok := e.sources[transition]; !ok {
		for i, state := range service.States {
			for k := range state.Transitions {
				e.sources[&state.Transitions[k]] = i
			}
		}
	}
	return e.sources[transition]
}

// blameMissing points at each offer of a missing action, which is out of reach.
func (e *explainer) blameMissing(found *conflict.Conflict) {
	unlisted := slices.Clone(found.Actions)
	for _, service := range e.task.Services {
		for _, state := range service.States {
			for _, transition := range state.Transitions {
				if _, missing := slices.BinarySearch(found.Actions, transition.Action); !missing {
					continue
				}
				unlisted = slices.DeleteFunc(unlisted, func(action string) bool { return action == transition.Action })
				obstacle := fmt.Sprintf(" in %s, a state that it never reaches", words.Name(state.Name))
				if found.Members[service].Withdrawn {
					obstacle = ", but is withdrawn"
				} else if e.task.Start != nil {
					obstacle = fmt.Sprintf(" in %s, but cannot get to that from where it is", words.Name(state.Name))
				}
				e.blamef(aboutTransition(service, state, transition), "%s offers %s%s", words.ServiceName(service), words.Name(transition.Action), obstacle)
			}
		}
	}
	if len(unlisted) > 0 {
		message := "`using` leaves out every service that offers %s"
		if slices.ContainsFunc(e.task.Services, func(s *model.Service) bool { return s.Outline != nil }) {
			message += ", or its guard never holds"
		}
		e.blamef(Remark{Span: e.task.Span}, message, words.Names(unlisted, "or"))
	}
}

// blameUnseen points at the service of an observation if that holds wherever it can get to, or nowhere.
func (e *explainer) blameUnseen(found *conflict.Conflict, atom *model.Formula) {
	service := e.task.Services[slices.IndexFunc(e.task.Services, func(s *model.Service) bool { return s.Name == atom.Service })]
	values := map[bool]bool{}
	for state, reached := range found.Members[service].Reachable {
		if reached {
			values[service.Holds(atom, state)] = true
		}
	}
	if len(values) == 1 {
		e.blamef(aboutService(service), "%s %s", words.Code(words.Observation(service, atom)), map[bool]string{true: "always holds", false: "never holds"}[values[true]])
	}
}

// blameOrder points at where the culprits offer the conflict's actions, or get to its states.
func (e *explainer) blameOrder(found *conflict.Conflict) {
	atoms, named := found.Atoms(), map[string]bool{}
	for _, atom := range atoms {
		if atom.Op == model.Action || atom.Op == model.ActionBy {
			named[atom.Name] = true
		}
	}
	for _, service := range found.Services {
		member, name, before := found.Members[service], words.ServiceName(service), len(e.Blame)
		if member.Withdrawn {
			e.blamef(aboutService(service), "%s is withdrawn, and stays in %s", name, words.StateName(service, member.State))
			continue
		}
		for _, atom := range atoms {
			if atom.Service == service.Name && atom.Op != model.ActionBy {
				e.blameUnseen(found, atom)
			}
		}
		for i, state := range service.States {
			for _, transition := range state.Transitions {
				if member.Reachable[i] && named[transition.Action] {
					e.blamef(aboutTransition(service, state, transition), "%s must be in %s%s for this %s, which leaves it in %s",
						name, words.Name(state.Name), guarded(service, state.Name, transition.Action), words.Name(transition.Action), words.Names(targets(service, transition), "or"))
				}
			}
		}
		if len(e.Blame) == before {
			e.blamef(aboutService(service), "%s does not offer its actions, or get to its states, whenever they are needed", name)
		}
	}
}

// guarded tells the guards under which a state offers an action, or nothing if it needs none.
func guarded(service *model.Service, state, action string) string {
	if service.Outline == nil {
		return ""
	}
	written := service.Outline.States
	var guards []string
	for _, t := range written[slices.IndexFunc(written, func(s model.OutlineState) bool { return s.Name == state })].Transitions {
		if t.Action == action && t.Guard != "" {
			guards = append(guards, t.Guard)
		}
	}
	if guards == nil {
		return ""
	}
	return " with " + words.List(guards, "or")
}

func targets(service *model.Service, transition model.Transition) []string {
	var names []string
	for _, outcome := range transition.Outcomes {
		if name := service.States[outcome.Target].Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// blameEnding tells a run that meets the requirements, and where it leaves the culprits.
func (e *explainer) blameEnding(found *conflict.Conflict) {
	left := map[*model.Service]int{}
	for _, step := range found.Stranding {
		left[step.Service] = step.Transition.Outcomes[step.Outcome].Target
	}
	if found.Stranding != nil {
		e.Story = e.run("A run that meets the requirements", found.Stranding)
		e.Story.End, e.Story.Ending = endStranded, "The requirements hold, but not every service is in a final state."
	}
	for _, service := range found.Services {
		at, moved := left[service]
		if !moved {
			at = found.Members[service].State
		}
		if state := service.States[at]; e.Story != nil && !state.Final {
			e.blamef(Remark{Service: service.Name, State: state.Name, Span: state.Span},
				"%s is left in %s, but must end in %s", words.ServiceName(service), words.Name(state.Name), words.Names(finalStates(service), "or"))
		} else {
			e.blamef(aboutService(service), "%s must end in %s", words.ServiceName(service), words.Names(finalStates(service), "or"))
		}
	}
}

func finalStates(service *model.Service) []string {
	var names []string
	for _, state := range service.States {
		if state.Final && !slices.Contains(names, state.Name) {
			names = append(names, state.Name)
		}
	}
	return names
}
