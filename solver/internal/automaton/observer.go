package automaton

import (
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// An Observer makes the events of one service.
type Observer struct {
	alphabet *Alphabet
	// own has the atoms that name an action together with the service.
	own map[string]atomSet
	// facts has those that hold in each state. It is nil if no formula asks.
	facts []atomSet
	// counts has what each state adds to tallies. It is nil if the service is in none.
	counts []countList
}

// Observe returns the observer of a service, whose facts start as in its initial state.
func (al *Alphabet) Observe(service *model.Service) *Observer {
	o := &Observer{alphabet: al}
	if al.families != nil {
		o.observeShares(service, al.families.shares[service.Name])
	}
	if al.about[service.Name] == nil {
		return o
	}
	type bounds struct {
		id                  int32
		variable, low, high int
	}
	var ranges []bounds
	states := map[string]int32{}
	for _, id := range al.about[service.Name] {
		switch a := al.list[id]; a.op {
		case model.ActionBy:
			o.addOwn(a.name, id)
		case model.InState:
			states[a.name] = id
		default:
			variable := slices.IndexFunc(service.Variables, func(v model.Variable) bool { return v.Name == a.name })
			ranges = append(ranges, bounds{id, variable, a.low, a.high})
		}
	}
	if len(states)+len(ranges) == 0 {
		return o
	}
	o.facts = budget.Make[atomSet](al.budget, len(service.States))
	var holding []int32
	for s := range service.States {
		state := &service.States[s]
		al.budget.Tick(8 + len(ranges))
		holding = holding[:0]
		if id, named := states[state.Name]; named {
			holding = append(holding, id)
		}
		for _, r := range ranges {
			if value := state.Values[r.variable]; r.low <= value && value <= r.high {
				holding = append(holding, r.id)
			}
		}
		o.facts[s] = al.set(holding)
	}
	for _, id := range al.of(o.facts[service.Initial]) {
		al.initially[id] = true
	}
	return o
}

func (o *Observer) addOwn(action string, id int32) {
	if o.own == nil {
		o.own = map[string]atomSet{}
	}
	if others, found := o.own[action]; found {
		id = o.alphabet.union(others, id)
	}
	o.own[action] = id
}

// Step returns the event of an action, as if it left the service's state alone.
func (o *Observer) Step(action string, ignored bool) Event {
	if ignored {
		return hidden
	}
	e := o.alphabet.Action(action)
	if id, named := o.own[action]; named {
		e.step = o.alphabet.union(e.step, id)
	}
	return e
}

// Outcome returns the event of a Step that takes the service from one state to another.
func (o *Observer) Outcome(step Event, from, to int) Event {
	if o.facts != nil && o.facts[from] != o.facts[to] {
		step.before, step.after = o.facts[from], o.facts[to]
	}
	if o.counts != nil && o.counts[from] != o.counts[to] {
		step.changes = o.alphabet.difference(o.counts[from], o.counts[to])
	}
	return step
}
