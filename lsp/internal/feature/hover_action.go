package feature

import (
	"cmp"
	"iter"
	"strings"

	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// maxOffers bounds the services that a hover lists for an action.
const maxOffers = 20

// offers lists who offers an action, with any index: in which state, at what cost and with which
// outcomes. A service with variables is shown as it is written.
func (v *View) offers(action string) (lines []string) {
	matches := func(name string) bool {
		index, ok := strings.CutPrefix(name, action)
		return ok && (index == "" || index[0] == '[')
	}
	for _, service := range v.Spec.Services {
		for offer := range offersOf(service, matches) {
			if len(lines) == maxOffers {
				return append(lines, "…")
			}
			line := service.Name + " in " + lang.Quote(offer.state)
			if offer.action != action {
				line += ", " + offer.action
			}
			if offer.guard != "" {
				line += " when " + offer.guard
			}
			lines = append(lines, line+", "+offer.amounts+" -> "+strings.Join(offer.outcomes, " | "))
		}
	}
	return lines
}

// An offer is a transition, with its parts as text.
type offer struct {
	state, action, guard, amounts string
	outcomes                      []string
}

func offersOf(service *model.Service, matches func(action string) bool) iter.Seq[offer] {
	if service.Outline != nil {
		return writtenOffers(service.Outline, matches)
	}
	return func(yield func(offer) bool) {
		for _, state := range service.States {
			for _, t := range state.Transitions {
				if matches(t.Action) && !yield(plainOffer(service, state.Name, t)) {
					return
				}
			}
		}
	}
}

func plainOffer(service *model.Service, state string, t model.Transition) offer {
	o := offer{state: state, action: t.Action, amounts: "cost " + number(t.Cost)}
	for _, amount := range t.Amounts {
		o.amounts += ", " + lang.Quote(amount.Measure) + " " + number(amount.Value)
	}
	for _, outcome := range t.Outcomes {
		text := lang.Quote(service.States[outcome.Target].Name)
		if outcome.Probability != nil && len(t.Outcomes) > 1 {
			text += ": " + number(outcome.Probability)
		}
		o.outcomes = append(o.outcomes, text)
	}
	return o
}

func writtenOffers(outline *model.Outline, matches func(action string) bool) iter.Seq[offer] {
	return func(yield func(offer) bool) {
		for _, state := range outline.States {
			for _, t := range state.Transitions {
				if matches(t.Action) && !yield(writtenOffer(outline, state.Name, t)) {
					return
				}
			}
		}
	}
}

func writtenOffer(outline *model.Outline, state string, t model.OutlineTransition) offer {
	o := offer{state: state, action: t.Action, guard: t.Guard, amounts: cmp.Or(t.Amounts, "cost 1")}
	for _, outcome := range t.Outcomes {
		text := lang.Quote(outline.States[outcome.Target].Name)
		if outcome.Updates != "" {
			text += "(" + outcome.Updates + ")"
		}
		if outcome.Probability != "" {
			text += ": " + outcome.Probability
		}
		o.outcomes = append(o.outcomes, text)
	}
	return o
}
