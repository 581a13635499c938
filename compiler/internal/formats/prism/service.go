package prism

import (
	"math/big"
	"slices"
	"strings"

	"example.com/compc/lang/model"
)

// A service is a module. One with a single state has no variable.
type service struct {
	*model.Service
	module string
	at     variable
	// label is by action.
	label map[string]string
	// viable tells, by state, whether a final state can be reached.
	viable []bool
}

func (w *writer) declare(m *model.Service) *service {
	s := &service{
		Service: m,
		module:  w.identifier("service", m.Name),
		at:      variable{w.identifier("at", m.Name), len(m.States)},
		label:   map[string]string{},
		viable:  viableStates(m),
	}
	for i, state := range m.States {
		for _, t := range state.Transitions {
			if s.label[t.Action] != "" || !s.viable[i] {
				continue
			}
			if w.labels[t.Action] == nil {
				w.actions = append(w.actions, t.Action)
			}
			s.label[t.Action] = w.identifier("do", m.Name, t.Action)
			w.labels[t.Action] = append(w.labels[t.Action], s.label[t.Action])
		}
	}
	return s
}

func viableStates(s *model.Service) []bool {
	viable, before := make([]bool, len(s.States)), make([][]int, len(s.States))
	var stack []int
	for i, state := range s.States {
		if state.Final {
			viable[i], stack = true, append(stack, i)
		}
		for _, t := range state.Transitions {
			for _, o := range t.Outcomes {
				before[o.Target] = append(before[o.Target], i)
			}
		}
	}
	for i := 0; i < len(stack); i++ {
		for _, from := range before[stack[i]] {
			if !viable[from] {
				viable[from], stack = true, append(stack, from)
			}
		}
	}
	return viable
}

func (s *service) final() string {
	return s.at.where(func(i int) bool { return s.States[i].Final })
}

func (s *service) doomed() string {
	return s.at.where(func(i int) bool { return !s.viable[i] })
}

// transitions yields what the service offers in its viable states.
func (s *service) transitions(yield func(state int, t model.Transition) bool) {
	for i, state := range s.States {
		for _, t := range state.Transitions {
			if s.viable[i] && !yield(i, t) {
				return
			}
		}
	}
}

func (w *writer) service(s *service, requirements []*requirement) {
	w.printf("\n// Service %s.\nmodule %s\n", mention(s.Name), s.module)
	if s.at.size > 1 {
		w.printf("  %s : [0..%d] init %d; //", s.at.name, s.at.size-1, s.Initial)
		for i, state := range s.States {
			w.printf(" %d=%s", i, mention(state.Name))
		}
		w.printf("\n")
	}
	for i, t := range s.transitions {
		guard := []string{s.at.in([]int{i})}
		// A checker evaluates "done" anew in each guard, so it stands only where it could hold.
		if s.States[i].Final && !slices.ContainsFunc(requirements, func(r *requirement) bool { return r.blocksWhenMet(t.Action) }) {
			guard = append(guard, "!done")
		}
		if w.canLose {
			guard = append(guard, "!lost")
		}
		w.printf("  [%s] %s -> %s;\n", s.label[t.Action], all(guard...), s.updates(i, t))
	}
	w.printf("endmodule\n")
}

func (s *service) updates(from int, t model.Transition) string {
	var updates []string
	for _, o := range t.Outcomes {
		update := s.at.set(from, o.Target)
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

// costs writes the cost of each transition whose action is not ruled out from the start.
func (w *writer) costs(services []*service, ruledOut func(action string) bool) {
	w.printf("\nrewards \"cost\"\n")
	free := true
	for _, s := range services {
		for i, t := range s.transitions {
			if t.Cost.Sign() > 0 && !ruledOut(t.Action) {
				w.printf("  [%s] %s : %s;\n", s.label[t.Action], s.at.in([]int{i}), number(t.Cost))
				free = false
			}
		}
	}
	if free {
		w.printf("  [] done : 1; // Never paid before the goal. Storm refuses a structure with nothing to pay.\n")
	}
	w.printf("endrewards\n")
}
