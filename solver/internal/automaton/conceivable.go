package automaton

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// A NamedEvent is an event with a name for the user.
type NamedEvent struct {
	Event
	Name string
}

// A situation is facts about one service that can hold together, with words for them.
type situation struct {
	facts []int32
	words []string
}

// Conceivable lists what the formulas can see of services of which nothing is known: each of the
// actions that they name with a service, and an ignored event into each situation of a service.
// Every service starts in the situation in which its state has no name that they ask about, and its
// variables are as near to 0 as they can tell.
func (al *Alphabet) Conceivable(actions []string) (events []NamedEvent) {
	for _, service := range slices.Sorted(maps.Keys(al.about)) {
		var facts []int32
		for _, id := range al.about[service] {
			if a := al.list[id]; a.isFact() {
				facts = append(facts, id)
			} else if slices.Contains(actions, a.name) {
				e := al.Action(a.name)
				e.step = al.union(e.step, id)
				events = append(events, NamedEvent{e, service + "." + a.name})
			}
		}
		if facts == nil {
			continue
		}
		situations := al.situations(service, facts)
		for _, id := range situations[0].facts {
			al.initially[id] = true
		}
		for _, s := range situations {
			// Coming from the opposite of every fact, the event concerns every conjunct that asks.
			opposite := slices.DeleteFunc(slices.Clone(facts), func(id int32) bool { return slices.Contains(s.facts, id) })
			e := Event{step: noAtoms, before: al.set(opposite), after: al.set(s.facts), ignored: true}
			events = append(events, NamedEvent{e, "(" + strings.Join(s.words, ", ") + ")"})
		}
	}
	return events
}

// situations combines a state with a value of each variable, as far as the facts tell them apart.
func (al *Alphabet) situations(service string, facts []int32) []situation {
	var states []int32
	var variables []string
	ranges := map[string][]int32{}
	for _, id := range facts {
		a := al.list[id]
		if a.op == model.InState {
			states = append(states, id)
			continue
		}
		if ranges[a.name] == nil {
			variables = append(variables, a.name)
		}
		ranges[a.name] = append(ranges[a.name], id)
	}
	all := []situation{{}}
	if states != nil {
		var names []string
		for _, id := range states {
			names = append(names, al.list[id].name)
			all = append(all, situation{[]int32{id}, []string{service + " is " + al.list[id].name}})
		}
		all[0].words = []string{service + " is not " + strings.Join(names, " or ")}
	}
	for _, variable := range variables {
		var combined []situation
		for _, value := range al.values(service, ranges[variable]) {
			for _, s := range all {
				al.budget.Reserve(128 + 32*len(variables))
				al.budget.Tick(2 * budget.Lookup)
				combined = append(combined, situation{slices.Concat(s.facts, value.facts), slices.Concat(s.words, value.words)})
			}
		}
		all = combined
	}
	return all
}

// values returns a situation for each set of the ranges of one variable that a value can be in.
func (al *Alphabet) values(service string, ranges []int32) (distinct []situation) {
	candidates := []int{0}
	for _, id := range ranges {
		if low := al.list[id].low; low > math.MinInt {
			candidates = append(candidates, low, low-1)
		}
		if high := al.list[id].high; high < math.MaxInt {
			candidates = append(candidates, high, high+1)
		}
	}
	for _, value := range candidates {
		al.budget.Tick(len(ranges) * (1 + len(distinct)))
		holding := slices.DeleteFunc(slices.Clone(ranges), func(id int32) bool { return value < al.list[id].low || value > al.list[id].high })
		if !slices.ContainsFunc(distinct, func(s situation) bool { return slices.Equal(s.facts, holding) }) {
			distinct = append(distinct, situation{holding, []string{fmt.Sprintf("%s.%s == %d", service, al.list[ranges[0]].name, value)}})
		}
	}
	return distinct
}
