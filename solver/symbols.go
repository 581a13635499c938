package solver

import (
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
)

// A symbol is a letter of an automaton with its name for the user.
type symbol struct {
	name   string
	letter int32
}

// automatonOver returns the automaton for some formulas alone, and its symbols: the actions, and
// then what the formulas can see of services that may do anything.
func automatonOver(b *budget.Budget, formulas []*model.Formula, actions []string) (*automaton.Automaton, []symbol) {
	alphabet := automaton.NewAlphabet(b, formulas)
	var events []automaton.NamedEvent
	for _, action := range actions {
		events = append(events, automaton.NamedEvent{Name: action, Event: alphabet.Action(action)})
	}
	events = slices.Concat(events, alphabet.Conceivable(actions))
	for _, e := range events {
		alphabet.Add(e.Event)
	}
	a := automaton.New(b, alphabet, automaton.Goal{Required: formulas})
	symbols := make([]symbol, len(events))
	for i, e := range events {
		symbols[i] = symbol{e.Name, alphabet.Letter(e.Event)}
	}
	return a, symbols
}
