package problem

import (
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/slab"
)

// Options say how to lower a task.
type Options struct {
	// Stochastic keeps the probabilities and the worth. Otherwise the labels give the outcomes of a
	// move equal probabilities.
	Stochastic bool
	// Symmetric lets identical services share a unit.
	Symmetric bool
	// NFA asks for the nondeterministic automaton.
	NFA bool
}

// maxCounted is the number of states up to which counts are the shorter form even of two members.
const maxCounted = 32

// A lowering is one call of Lower.
type lowering struct {
	*Problem
	Options
	budget  *budget.Budget
	task    *model.Task
	ignored map[string]bool
	labeller

	numbers slab.Arena[int32]
	moves   slab.Arena[Move]
	lists   slab.Arena[*Move]
}

// Lower lowers a task, in time that is about linear in the size of its services.
func Lower(b *budget.Budget, task *model.Task, options Options) *Problem {
	l := &lowering{Problem: empty(), Options: options, budget: b, task: task, ignored: map[string]bool{}}
	l.numbers.Budget, l.moves.Budget, l.lists.Budget = b, b, b
	for _, action := range task.Ignored {
		l.ignored[action] = true
	}
	sources := l.buildAutomaton()
	l.labeller = newLabeller(task, options.Stochastic)
	var members []*Member
	for _, s := range sources {
		l.Hopeless = l.Hopeless || s.distance[s.start] == Doomed
		members = append(members, l.newMember(s))
	}
	for _, group := range l.groups(members) {
		l.addUnit(group)
	}
	l.setObjectives()
	l.setLimits()
	return l.Problem
}

// Determinized returns the problem with the deterministic automaton, and with the same moves.
func (p *Problem) Determinized(b *budget.Budget) *Problem {
	q := *p
	q.goal.NFA = false
	q.Automaton = automaton.New(b, q.alphabet, q.goal)
	return &q
}

// A source is a service that can still move, as the model has it.
type source struct {
	*automaton.Observer
	service  *model.Service
	start    int
	distance []int32
}

// buildAutomaton makes the automaton over the events that have happened or can.
func (l *lowering) buildAutomaton() []source {
	l.goal.NFA = l.NFA
	var formulas []*model.Formula
	for _, r := range l.task.Requirements {
		formulas = append(formulas, r.Formula)
		if r.Ensured {
			l.goal.Ensured = append(l.goal.Ensured, r.Formula)
		} else {
			l.goal.Required = append(l.goal.Required, r.Formula)
		}
	}
	l.alphabet = automaton.NewFamilyAlphabet(l.budget, formulas)
	all := make([]source, len(l.task.Services))
	for i, service := range l.task.Services {
		all[i] = source{Observer: l.alphabet.Observe(service), service: service, start: service.Initial}
	}
	for _, e := range l.task.Start.Events() {
		s := &all[e.Service]
		l.alphabet.AddPast(s.Outcome(s.Step(e.Action, e.Action == "" || l.ignored[e.Action]), s.start, e.State))
		s.start = e.State
	}
	var sources []source
	for i, s := range all {
		if !l.task.Start.Withdrew(i) {
			s.distance = s.service.Distances()
			l.addEvents(s)
			sources = append(sources, s)
		}
	}
	l.Automaton = automaton.New(l.budget, l.alphabet, l.goal)
	if l.Automaton.Ensured != nil {
		l.Features |= Ensures
	}
	return sources
}

func (l *lowering) addEvents(s source) {
	for from := range s.service.States {
		transitions := s.service.States[from].Transitions
		l.budget.Tick(8 + 16*len(transitions))
		for i := range transitions {
			step := s.Step(transitions[i].Action, l.ignored[transitions[i].Action])
			for _, outcome := range transitions[i].Outcomes {
				if l.goal.Ensured != nil || s.distance[outcome.Target] != Doomed {
					l.alphabet.Add(s.Outcome(step, from, outcome.Target))
				}
			}
		}
	}
}

// groups returns the members of each unit.
func (l *lowering) groups(members []*Member) (groups [][]*Member) {
	if !l.Symmetric {
		return slices.Collect(slices.Chunk(members, 1))
	}
	var kinds [][]*Member
	kindOf := map[string]int{}
	for _, m := range members {
		kind := len(kinds)
		if len(m.states) <= maxCounted*len(members) {
			signature := l.signature(m)
			if known, ok := kindOf[signature]; ok {
				kind = known
			}
			kindOf[signature] = kind
		}
		if kind == len(kinds) {
			kinds = append(kinds, nil)
		}
		kinds[kind] = append(kinds[kind], m)
	}
	for _, kind := range kinds {
		size := 1
		if len(kind[0].states) <= maxCounted*len(kind) {
			size = len(kind)
		}
		groups = slices.AppendSeq(groups, slices.Chunk(kind, size))
	}
	return groups
}

// addUnit takes over the states of the first member, and labels their moves.
func (l *lowering) addUnit(members []*Member) {
	first := members[0]
	l.Units = append(l.Units, &Unit{Members: members, States: first.states})
	shared := map[string]int32{}
	var key []byte
	for _, state := range first.states {
		for _, move := range state.Moves {
			step := first.Step(move)
			l.budget.Tick(32 * len(move.Targets))
			key = l.appendLabel(appendInt(key[:0], move.Index), step)
			label, known := shared[string(key)]
			if !known {
				l.budget.Reserve(192 + 16*len(move.Targets))
				l.budget.Tick(128 * len(move.Targets))
				label = l.addLabel(l.newLabel(step), move)
				if len(members) == 1 {
					shared[string(key)] = label
				}
			}
			move.Unit, move.Label = int32(len(l.Units)-1), label
		}
	}
	l.finish()
}

// signature is equal for members that the task cannot tell apart.
func (l *lowering) signature(m *Member) string {
	var text []byte
	for _, state := range m.states {
		text = appendInt(appendInt(text, state.Distance), int32(len(state.Moves)))
		for _, move := range state.Moves {
			l.budget.Tick(32 * len(move.Targets))
			text = l.appendLabel(text, m.Step(move))
			for i, target := range move.Targets {
				text = appendInt(appendInt(text, target), move.Letters[i])
			}
		}
	}
	return string(text)
}
