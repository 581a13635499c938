// Package alphabet gives formulas that see services a finite alphabet, so that their automaton can
// be drawn or exported.
//
// A step class is a set of steps that the formulas cannot tell apart by action or by service. A
// condition is a formula about the services' states alone. A letter is a step class with a truth
// value for each condition that matters at such a step. Conditions are as large as they can be, so
// "some press is broken" doubles the letters once, however many presses there are.
package alphabet

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// ErrTooLarge tells that the formulas have too many letters to list.
var ErrTooLarge = errors.New("it asks about too many services' states at once")

// A Step is a step class. Without a Service, it is the action by any service that has no class of
// its own for it. Without an Action either, it is any action that has no class.
type Step struct{ Action, Service string }

// A Fact is a condition's truth value after a step.
type Fact struct {
	Condition *model.Formula
	Holds     bool
}

// A Letter is one thing that an automaton can read. Letters of one Step list the same conditions.
type Letter struct {
	Step
	Facts []Fact
}

// An Automaton reads letters. It starts in state 0.
type Automaton struct {
	// Letters has those of one Step side by side.
	Letters []Letter
	States  []State
	// Cut tells that states were left out. Edges to them have a Target of -1.
	Cut bool
}

// A State has no edge for a letter after which the trace cannot be accepted.
type State struct {
	Accepting bool
	Edges     []Edge
}

// An Edge has the indexes of all the letters that lead to one state.
type Edge struct {
	Letters []int
	Target  int
}

// Offers holds the steps that a task's traces can have.
type Offers struct {
	// Actions are in the order of declaration.
	Actions []string

	places   map[string]int
	services map[string]*model.Service
	// providers counts the services that offer an action, and offered has each such pair.
	providers map[string]int
	offered   map[Step]bool
}

// OffersOf finds what a task's services offer and the task does not ignore.
func OffersOf(task *model.Task) *Offers {
	o := &Offers{places: map[string]int{}, services: map[string]*model.Service{}, providers: map[string]int{}, offered: map[Step]bool{}}
	ignored := map[string]bool{}
	for _, action := range task.Ignored {
		ignored[action] = true
	}
	for _, service := range task.Services {
		o.services[service.Name] = service
		for _, state := range service.States {
			for _, t := range state.Transitions {
				if step := (Step{t.Action, service.Name}); !ignored[t.Action] && !o.offered[step] {
					o.add(step)
				}
			}
		}
	}
	return o
}

func (o *Offers) add(step Step) {
	if o.providers[step.Action] == 0 {
		o.places[step.Action] = len(o.Actions)
		o.Actions = append(o.Actions, step.Action)
	}
	o.providers[step.Action]++
	o.offered[step] = true
}

// Automaton returns the automaton for the conjunction of the formulas, as [solver.AutomatonOf]
// does. Its work does not depend on the actions that the formulas leave unnamed. It fails with
// [ErrTooLarge], [solver.ErrMemory] or the context's error.
func (o *Offers) Automaton(ctx context.Context, formulas []*model.Formula, maxStates int, maxMemory int64) (*Automaton, error) {
	r := newRewriter(ctx, o, formulas)
	if err := r.listLetters(); err != nil {
		return nil, err
	}
	names := make([]string, len(r.letters))
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	rewritten := make([]*model.Formula, len(formulas))
	for i, f := range formulas {
		rewritten[i] = r.rewrite(f)
	}
	found, err := solver.AutomatonOf(ctx, rewritten, names, maxStates, maxMemory)
	if err != nil {
		return nil, err
	}
	a := &Automaton{Letters: r.letters, States: make([]State, len(found.States)), Cut: found.Cut}
	for i, state := range found.States {
		a.States[i].Accepting = state.Accepting
		for _, e := range state.Edges {
			letters := make([]int, len(e.Actions))
			for j, name := range e.Actions {
				letters[j], _ = strconv.Atoi(name) // It is one of the names above.
			}
			a.States[i].Edges = append(a.States[i].Edges, Edge{letters, e.Target})
		}
	}
	return a, nil
}

// steps lists the step classes of formulas with the given Action and ActionBy atoms.
func (o *Offers) steps(atoms []*model.Formula) []Step {
	var actions []string
	named := map[string][]Step{}
	for _, atom := range atoms {
		if _, ok := named[atom.Name]; !ok && o.providers[atom.Name] > 0 {
			named[atom.Name] = nil
			actions = append(actions, atom.Name)
		}
		if step := (Step{atom.Name, atom.Service}); atom.Op == model.ActionBy && o.offered[step] {
			named[atom.Name] = append(named[atom.Name], step)
		}
	}
	slices.SortFunc(actions, func(a, b string) int { return o.places[a] - o.places[b] })
	var steps []Step
	for _, action := range actions {
		steps = append(steps, named[action]...)
		if len(named[action]) < o.providers[action] {
			steps = append(steps, Step{Action: action})
		}
	}
	if len(actions) < len(o.Actions) {
		steps = append(steps, Step{})
	}
	return steps
}

// A Case is some of the letters of one step class: those that have all the facts of some Clause.
type Case struct {
	Step
	Clauses [][]Fact
}

// Cases describes a set of letters, whose indexes must ascend, with few facts.
func (a *Automaton) Cases(letters []int) []Case {
	var cases []Case
	for len(letters) > 0 {
		step := a.Letters[letters[0]].Step
		first := letters[0]
		for first > 0 && a.Letters[first-1].Step == step {
			first--
		}
		var inside, outside []Letter
		for i := first; i < len(a.Letters) && a.Letters[i].Step == step; i++ {
			if len(letters) > 0 && letters[0] == i {
				inside, letters = append(inside, a.Letters[i]), letters[1:]
			} else {
				outside = append(outside, a.Letters[i])
			}
		}
		cases = append(cases, Case{step, cover(inside, outside)})
	}
	return cases
}

// cover returns clauses that each letter inside meets one of, and no letter outside does.
func cover(inside, outside []Letter) (clauses [][]Fact) {
	for len(inside) > 0 {
		clause := inside[0].Facts
		// Facts that hold read better, so the others are dropped first.
		for _, holds := range []bool{false, true} {
			for _, fact := range inside[0].Facts {
				shorter := slices.DeleteFunc(slices.Clone(clause), func(f Fact) bool { return f == fact })
				if fact.Holds == holds && !slices.ContainsFunc(outside, func(l Letter) bool { return l.has(shorter) }) {
					clause = shorter
				}
			}
		}
		clauses = append(clauses, clause)
		inside = slices.DeleteFunc(inside, func(l Letter) bool { return l.has(clause) })
	}
	return clauses
}

func (l Letter) has(facts []Fact) bool {
	return !slices.ContainsFunc(facts, func(f Fact) bool { return !slices.Contains(l.Facts, f) })
}
