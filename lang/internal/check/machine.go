package check

import (
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A machine is a body, evaluated for some arguments or bindings.
type machine struct {
	// site is where its rules are evaluated.
	site *site
	body *syntax.Body
	// variables is nil unless all are known. start has their first values.
	variables []model.Variable
	start     []int32
	// rules has those of each declared state. It is kept only if there are variables.
	rules [][]*rule
	// actions lists those of the rules, and offers is the same as a set, once needed.
	actions []string
	offers  map[string]bool

	// size is known before the states are built, which waits until all services have been counted.
	size    size
	states  []model.State
	initial int
	outline *model.Outline
	// stochastic and nondeterministic locate a transition of each kind with several outcomes, if any.
	stochastic, nondeterministic source.Span
}

// A rule is a transition for one binding of its loops.
type rule struct {
	*syntax.Transition
	action string
	// slot numbers the action among those of its state.
	slot    int
	bound   []binding
	targets []int
	// reads lists the variables that its probabilities and amounts mention, and weights has those
	// for each vector of their values in read. Without any, fixed has them.
	reads   []int
	read    *vectorSet
	weights []*weights
	fixed   *weights
	// tries counts the pairs in which it was tried, and compiled may be set once there are enough.
	tries    int
	compiled *compiledRule
}

// build evaluates the owner's body.
func (s *site) build() *machine {
	body := s.owner.Decl.Body()
	m := &machine{site: s, body: body, rules: make([][]*rule, len(body.States))}
	known := s.declareVariables(m)
	used := s.used
	within := !slices.ContainsFunc(body.States, func(state *syntax.State) bool { return !s.countOffers(state.Offers, false) })
	s.used[rounds] = used[rounds]
	if !within {
		s.failed, s.actionsInDoubt = true, true
		return m
	}
	if s.counting && len(body.Vars) == 0 {
		return m
	}
	for i, state := range body.States {
		u := unrolling{site: s, machine: m, state: i}
		u.offers(state.Offers)
		m.rules[i] = u.rules
	}
	if s.trial && !s.halted {
		s.used[unrolled] = used[unrolled]
	}
	m.initial = slices.IndexFunc(body.States, func(state *syntax.State) bool { return state.Initial })
	switch {
	case len(body.Vars) == 0:
		newUnfolding(m).plain()
		m.site, m.rules = nil, nil
	case known && m.initial >= 0 && !s.trial:
		m.outline = s.outline(m)
		newUnfolding(m).count()
	default:
		s.failed = true
	}
	return m
}

func (s *site) declareVariables(m *machine) bool {
	known := true
	for _, v := range m.body.Vars {
		if s.file.Damaged(v.First) {
			known = false
			continue
		}
		low, lowKnown := s.integer(v.Low.Term, "the start of a range")
		high, highKnown := s.integer(v.High.Term, "the end of a range")
		first, firstKnown := s.integer(v.Initial.Term, "the value of "+show(v.Name.Text))
		switch {
		case !lowKnown || !highKnown || !firstKnown:
		case low > high:
			s.errorf(report.VariableRange, syntax.Range{First: v.Low.Term.First, Last: v.High.Term.Last},
				"the range %d..%d of %s is empty", low, high, show(v.Name.Text))
		case first < low || first > high:
			s.errorf(report.VariableRange, v.Initial.Term.Range, "%s starts at %d, outside its range %d..%d",
				show(v.Name.Text), first, low, high)
		default:
			m.variables, m.start = append(m.variables, model.Variable{Name: v.Name.Text, Low: low, High: high}), append(m.start, int32(first))
			continue
		}
		known = false
	}
	if !known {
		m.variables = nil
	}
	return known
}

func (m *machine) service(name string, span source.Span) *model.Service {
	return &model.Service{Name: name, States: m.states, Initial: m.initial, Variables: m.variables, Outline: m.outline, Span: span}
}

func (m *machine) has(action string) bool {
	if m.offers == nil {
		m.offers = map[string]bool{}
		for _, a := range m.actions {
			m.offers[a] = true
		}
	}
	return m.offers[action]
}
