package compiler

import (
	"fmt"
	"slices"
	"time"

	"example.com/compc/compiler/internal/explain/conflict"
	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/lang/model"
)

func (e *explainer) explainConflict() error {
	const reportEvery = 200 * time.Millisecond
	reported := time.Now()
	found := conflict.Find(e.ctx, e.task, conflict.Options{Full: e.options.Full, MaxMemory: e.options.MaxMemory, Progress: func(probes int) {
		if time.Since(reported) >= reportEvery {
			reported = time.Now()
			e.progress(fmt.Sprintf("narrowing the conflict, attempt %d", probes))
		}
	}})
	e.stop(found.Stopped)
	e.Conflict, e.Minimal = []Remark{}, found.Minimal
	subject, them, message := "This requirement", "it", "this requirement cannot be met"
	if n := len(found.Requirements); n > 1 {
		subject, them, message = fmt.Sprintf("These %d requirements", n), "them", "this requirement is part of the conflict"
	}
	for _, requirement := range found.Requirements {
		e.Conflict = append(e.Conflict, Remark{Location: locate(requirement.Span), Message: message, Span: requirement.Span})
	}
	unmet := subject + " cannot be met"
	if len(found.Requirements) > 1 {
		unmet += " together"
	}

	var err error
	switch {
	case len(found.Requirements) == 0:
		e.Cause, e.Reason = CauseFinalStates, "No run can end, whatever is required: every service must be left in a final state."
		for _, service := range found.Services {
			e.blamef(aboutService(service), "%s cannot get from %s to a final state", words.Code(words.Service(service.Name)), words.Name(service.States[service.Initial].Name))
		}
	case found.Cause == conflict.Contradiction:
		e.Cause, e.Reason = CauseContradiction, unmet+" by any sequence of actions, whatever the services offer."
	case found.Cause == conflict.MissingActions:
		e.Cause, e.Reason = CauseMissingAction, unmet+" without "+neededActions(found)+", which the task's services do not offer."
		e.blameMissing(found)
	case found.Cause == conflict.Order:
		e.Cause, e.Reason = CauseOrder, unmet+": the services offer the actions, but not in that order or not that often."
		e.blameOrder(found)
	case found.Cause == conflict.Ending:
		e.Cause, e.Reason = CauseFinalStates, unmet+": the services can meet "+them+", but not so that all end in final states."
		err = e.blameEnding(found)
	default:
		e.Reason = unmet + "."
	}
	if len(found.Requirements) > 1 && found.Minimal {
		e.Reason += " Leave out any one, and the others can."
	} else if !found.Minimal {
		e.Reason += " The budget ran out, so a smaller conflict may exist."
	}
	return err
}

func (e *explainer) blamef(about Remark, format string, args ...any) {
	about.Location, about.Message = locate(about.Span), fmt.Sprintf(format, args...)
	e.Blame = append(e.Blame, about)
}

func aboutService(service *model.Service) Remark {
	return Remark{Service: service.Name, Span: service.Span}
}

func aboutTransition(service *model.Service, state model.State, transition model.Transition) Remark {
	return Remark{Service: service.Name, State: state.Name, Action: transition.Action, Span: transition.Span}
}

// neededActions names the actions of which the conflict needs one.
func neededActions(found *conflict.Conflict) string {
	switch {
	case !found.AnyOther:
		return words.Names(found.Actions, "or")
	case len(found.Actions) == 0:
		return "some other action"
	default:
		return words.Names(found.Actions, "or") + " or some other action"
	}
}

// blameMissing points at each offer of a missing action, which can only be in an unreachable state.
func (e *explainer) blameMissing(found *conflict.Conflict) {
	unlisted := slices.Clone(found.Actions)
	for _, service := range e.task.Services {
		for _, state := range service.States {
			for _, transition := range state.Transitions {
				if _, missing := slices.BinarySearch(found.Actions, transition.Action); missing {
					unlisted = slices.DeleteFunc(unlisted, func(action string) bool { return action == transition.Action })
					e.blamef(aboutTransition(service, state, transition), "%s offers %s in %s, a state that it never reaches",
						words.Code(words.Service(service.Name)), words.Name(transition.Action), words.Name(state.Name))
				}
			}
		}
	}
	if len(unlisted) > 0 {
		e.blamef(Remark{Span: e.task.Span}, "`using` leaves out every service that offers %s", words.Names(unlisted, "or"))
	}
}

// blameOrder points at where the culprits offer the conflict's actions.
func (e *explainer) blameOrder(found *conflict.Conflict) {
	named := conflict.Mentioned(found.Requirements)
	for _, service := range found.Services {
		name, before := words.Code(words.Service(service.Name)), len(e.Blame)
		for i, reached := range conflict.Reachable(service, service.Initial) {
			for _, transition := range service.States[i].Transitions {
				if _, matters := slices.BinarySearch(named, transition.Action); reached && matters {
					e.blamef(aboutTransition(service, service.States[i], transition), "%s must be in %s for this %s, which leaves it in %s",
						name, words.Name(service.States[i].Name), words.Name(transition.Action), words.Names(targets(service, transition), "or"))
				}
			}
		}
		if len(e.Blame) == before {
			e.blamef(aboutService(service), "%s does not offer its actions whenever they are needed", name)
		}
	}
}

func targets(service *model.Service, transition model.Transition) []string {
	var names []string
	for _, outcome := range transition.Outcomes {
		names = append(names, service.States[outcome.Target].Name)
	}
	return names
}

// blameEnding tells a run that meets the requirements, and where it leaves the culprits.
func (e *explainer) blameEnding(found *conflict.Conflict) error {
	left := map[string]int{}
	unbound := found.Unbound(e.task)
	o, answer := Build(e.ctx, unbound, Options{WorstCase: true, Full: e.options.Full, MaxMemory: e.options.MaxMemory})
	e.stop(answer.Stopped)
	var err error
	if o != nil {
		err = e.replay(unbound, o, func(set *runs.Set) {
			steps := set.ShortestSuccess()
			for _, step := range steps {
				left[step.Service.Name] = runs.MoveOf(step).Target()
			}
			e.Story = e.run("A run that meets the requirements", steps)
			e.Story.End, e.Story.Ending = endStranded, "The requirements hold, but not every service is in a final state."
		})
	}
	for _, service := range found.Services {
		at, moved := left[service.Name]
		if !moved {
			at = service.Initial
		}
		name := words.Code(words.Service(service.Name))
		if state := service.States[at]; e.Story != nil && !state.Final {
			e.blamef(Remark{Service: service.Name, State: state.Name, Span: state.Span},
				"%s is left in %s, but must end in %s", name, words.Name(state.Name), words.Names(finalStates(service), "or"))
		} else {
			e.blamef(aboutService(service), "%s must end in %s", name, words.Names(finalStates(service), "or"))
		}
	}
	return err
}

func finalStates(service *model.Service) []string {
	var names []string
	for _, state := range service.States {
		if state.Final {
			names = append(names, state.Name)
		}
	}
	return names
}
