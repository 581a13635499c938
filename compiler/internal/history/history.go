// Package history replays the steps and events of a run against a specification, and gives the task
// that starts after them.
//
// An event can change constants, and with them the services and the task. Each stretch of the run
// between two such events is an edition of the specification. A step is replayed against the
// edition in which it was taken, so it keeps the price that was paid for it, and an outcome that has
// happened stays a fact after its probability is set to 0.
package history

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// A Position is where a run is. After an error from one of its methods, it must be thrown away.
type Position struct {
	edition *edition
	// services is the community, unfolded further where a service was found in a new state.
	services []*model.Service
	states   []int
	past     []fact
	spent    map[string]*big.Rat
	// withdrawn holds names, which outlast an edition.
	withdrawn map[string]bool
}

// A fact is a step, or with no action the news of a state, in the terms of its own edition.
type fact struct {
	edition *edition
	service *model.Service
	action  string
	state   int
}

// Start returns the position before the first step. The options are those that gave the program.
func Start(program *lang.Program, task string, options lang.Options) (*Position, error) {
	first, err := newEdition(program, task, options)
	if err != nil {
		return nil, err
	}
	p := &Position{spent: map[string]*big.Rat{}, withdrawn: map[string]bool{}}
	return p, p.enter(first)
}

// Clone returns a position that goes its own way.
func (p *Position) Clone() *Position {
	return &Position{
		edition: p.edition, services: slices.Clone(p.services), states: slices.Clone(p.states),
		past: slices.Clone(p.past), spent: maps.Clone(p.spent), withdrawn: maps.Clone(p.withdrawn),
	}
}

// Take moves on by a step or an event.
func (p *Position) Take(entry orchestrator.Entry) error {
	event := entry.Event
	if event == nil {
		return p.step(norm.NFC.String(entry.Service), norm.NFC.String(entry.Action), norm.NFC.String(entry.State))
	}
	if err := event.Check(); err != nil {
		return err
	}
	switch {
	case event.Withdraw != "":
		return p.setWithdrawn(event.Withdraw, true)
	case event.Restore != "":
		return p.setWithdrawn(event.Restore, false)
	case event.Found != "":
		return p.find(event.Found, norm.NFC.String(event.State))
	default:
		return p.Set(event.Set)
	}
}

func (p *Position) step(name, action, report string) error {
	index, ok := p.edition.community[name]
	if !ok {
		return p.edition.notInCommunity(name)
	}
	if p.withdrawn[name] {
		return fmt.Errorf("%s takes a step, but is withdrawn", name)
	}
	service, from := p.services[index], p.states[index]
	offers := service.States[from].Transitions
	chosen := slices.IndexFunc(offers, func(t model.Transition) bool { return t.Action == action })
	if chosen < 0 {
		return fmt.Errorf("%s does not offer %s in state %s", name, lang.Quote(action), service.Describe(from))
	}
	transition := &offers[chosen]
	target, err := landing(service, transition, report)
	if err != nil {
		return fmt.Errorf("%s.%s, in state %s, %w", name, lang.Quote(action), service.Describe(from), err)
	}
	p.spend(model.Cost, transition.Cost)
	for _, amount := range transition.Amounts {
		p.spend(amount.Measure, amount.Value)
	}
	p.record(index, action, target)
	return nil
}

func (p *Position) spend(measure string, amount *big.Rat) {
	if before := p.spent[measure]; before != nil {
		amount = new(big.Rat).Add(before, amount)
	}
	p.spent[measure] = amount
}

func (p *Position) record(service int, action string, state int) {
	p.states[service] = state
	p.past = append(p.past, fact{p.edition, p.services[service], action, state})
}

func (p *Position) setWithdrawn(name string, withdrawn bool) error {
	named, err := p.edition.services(name)
	for _, service := range named {
		p.withdrawn[service.Name] = withdrawn
	}
	return err
}

func (p *Position) find(name, state string) error {
	named, err := p.edition.services(name)
	if err != nil {
		return err
	}
	for _, service := range named {
		index, inCommunity := p.edition.community[service.Name]
		current := service.Initial
		if inCommunity {
			service, current = p.services[index], p.states[index]
		}
		located, found, err := p.edition.program.Locate(service, current, state)
		if err != nil {
			return err
		}
		// To the task, a service outside its community stays in its initial state.
		if inCommunity {
			p.services[index] = located
			p.record(index, "", found)
		}
	}
	return nil
}

// Set gives constants new values.
func (p *Position) Set(constants map[string]string) error {
	next, err := p.edition.with(constants)
	if err != nil {
		return err
	}
	return p.enter(next)
}

// enter puts each service of an edition in the state that it had in the one before.
func (p *Position) enter(e *edition) error {
	p.edition, p.services = e, slices.Clone(e.task.Services)
	p.states = (*model.Start)(nil).States(p.services)
	placed := map[string]bool{}
	for _, f := range slices.Backward(p.past) {
		if placed[f.service.Name] {
			continue
		}
		placed[f.service.Name] = true
		index, ok := e.community[f.service.Name]
		if !ok {
			return fmt.Errorf("the task would lose %s, which has taken part in the run", f.service.Name)
		}
		located, state, err := e.program.Locate(p.services[index], p.states[index], f.service.Describe(f.state))
		if err != nil {
			return fmt.Errorf("%s is in state %s, which it could no longer be: %w", f.service.Name, f.service.Describe(f.state), err)
		}
		p.services[index], p.states[index] = located, state
	}
	return nil
}
