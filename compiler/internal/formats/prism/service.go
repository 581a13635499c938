package prism

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"example.com/compc/lang/model"
)

// A service is a module, with a command for each transition of each of its unfolded states.
type service struct {
	*model.Service
	module string
	// names lists the declared states.
	names []string
	// variables has one for the declared state and one for each of the service's own, unless it has
	// a single value. values holds them for each unfolded state.
	variables []variable
	values    [][]int
	// label is by action.
	label map[string]string
	// viable tells, by state, whether a run has any reason to go on from there.
	viable []bool
}

func (w *writer) declareService(m *model.Service) {
	s := &service{Service: m, module: w.identifier("service", m.Name), label: map[string]string{}}
	w.declareVariables(s)
	for _, distance := range m.Distances() {
		s.viable = append(s.viable, distance >= 0 || w.cleansUp)
	}
	for _, t := range s.transitions {
		if s.label[t.Action] != "" {
			continue
		}
		if w.providers[t.Action] == nil {
			w.actions = append(w.actions, t.Action)
		}
		s.label[t.Action] = w.identifier("do", m.Name, t.Action)
		w.providers[t.Action] = append(w.providers[t.Action], s)
	}
	w.services = append(w.services, s)
	w.byName[m.Name] = s
}

func (w *writer) declareVariables(s *service) {
	places := map[string]int{}
	for _, state := range s.States {
		if _, ok := places[state.Name]; !ok {
			places[state.Name] = len(s.names)
			s.names = append(s.names, state.Name)
		}
	}
	declared := []variable{{w.identifier("at", s.Name), 0, len(s.names) - 1}}
	for _, v := range s.Variables {
		declared = append(declared, variable{w.identifier("var", s.Name, v.Name), v.Low, v.High})
	}
	s.values = make([][]int, len(s.States))
	for at, v := range declared {
		if !v.varies() {
			continue
		}
		s.variables = append(s.variables, v)
		for i, state := range s.States {
			value := places[state.Name]
			if at > 0 {
				value = state.Values[at-1]
			}
			s.values[i] = append(s.values[i], value)
		}
	}
}

// transitions yields what the service offers in its viable states.
func (s *service) transitions(yield func(state int, t *model.Transition) bool) {
	for i, state := range s.States {
		for j := range state.Transitions {
			if s.viable[i] && !yield(i, &state.Transitions[j]) {
				return
			}
		}
	}
}

// is returns the condition that the service is in a state.
func (s *service) is(state int) string {
	conditions := make([]string, len(s.variables))
	for i, v := range s.variables {
		conditions[i] = v.in([]int{s.values[state][i]})
	}
	return all(conditions...)
}

// where returns the condition that the service's state passes a test. Of values that the service
// never takes, it may say anything. It binds at least as tightly as "&".
func (s *service) where(test func(state int) bool) string {
	states := make([]int, len(s.States))
	for i := range states {
		states[i] = i
	}
	return s.decide(states, 0, test)
}

// decide is where, among states that agree on the variables before the given one.
func (s *service) decide(states []int, next int, test func(state int) bool) string {
	switch {
	case !slices.ContainsFunc(states, test):
		return never
	case !slices.ContainsFunc(states, func(state int) bool { return !test(state) }):
		return always
	}
	byValue := map[int][]int{}
	for _, state := range states {
		value := s.values[state][next]
		byValue[value] = append(byValue[value], state)
	}
	var rests []string
	valuesOf := map[string][]int{}
	for _, value := range slices.Sorted(maps.Keys(byValue)) {
		rest := s.decide(byValue[value], next+1, test)
		if valuesOf[rest] == nil {
			rests = append(rests, rest)
		}
		valuesOf[rest] = append(valuesOf[rest], value)
	}
	if len(rests) == 1 {
		return rests[0]
	}
	var cases []string
	for _, rest := range rests {
		if rest != never {
			cases = append(cases, all(s.variables[next].in(valuesOf[rest]), rest))
		}
	}
	return oneOf(cases)
}

func (w *writer) service(s *service) {
	w.printf("\n// Service %s.\nmodule %s\n", mention(s.Name), s.module)
	for i, v := range s.variables {
		w.printf("  %s", v.declaration(s.values[s.Initial][i]))
		if i == 0 && len(s.names) > 1 {
			w.printf(" //")
			for value, name := range s.names {
				w.printf(" %d=%s", value, mention(name))
			}
		}
		w.printf("\n")
	}
	for i, t := range s.transitions {
		label, guard := s.label[t.Action], []string{s.is(i)}
		// A checker evaluates "done" anew in each guard, so it stands only where it could hold.
		if s.States[i].Final && !w.blockedWhenMet[label] {
			guard = append(guard, "!done")
		}
		if w.canLose {
			guard = append(guard, "!lost")
		}
		if w.mayGiveUp {
			guard = append(guard, "!given_up")
		}
		w.printf("  [%s] %s -> %s;\n", label, all(guard...), s.updates(i, t))
	}
	w.printf("endmodule\n")
}

func (s *service) updates(from int, t *model.Transition) string {
	var updates []string
	for _, o := range t.Outcomes {
		assignments := make([]string, len(s.variables))
		for i, v := range s.variables {
			assignments[i] = v.set(s.values[from][i], s.values[o.Target][i])
		}
		update := all(assignments...)
		switch {
		case t.Nondeterministic():
			update = number(big.NewRat(1, int64(len(t.Outcomes)))) + " : " + update
		case len(t.Outcomes) > 1:
			update = number(o.Probability) + " : " + update
		}
		updates = append(updates, update)
	}
	return strings.Join(updates, " + ")
}
