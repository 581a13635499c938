package check

import (
	"cmp"
	"slices"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A group is some services, with what tasks need to know of them all.
type group struct {
	services []*model.Service
	// positions has their indices among all sound services, in rising order.
	positions []int
	// broken is set if an error keeps a member out.
	broken bool
	// mustMove is set if a member starts in a state that is not final.
	mustMove bool
	// stochastic and nondeterministic locate a transition of each kind with several outcomes, if any.
	stochastic, nondeterministic source.Span
}

func (g *group) add(m *member, service *model.Service) {
	g.services, g.positions = append(g.services, service), append(g.positions, m.position)
	g.mustMove = g.mustMove || !service.States[service.Initial].Final
	g.stochastic = cmp.Or(g.stochastic, m.machine.stochastic)
	g.nondeterministic = cmp.Or(g.nondeterministic, m.machine.nondeterministic)
}

func (t *taskChecker) findCommunity() *group {
	using := t.owner.Decl.Task.Using
	if len(using) == 0 || t.owner.Decl.Partial {
		t.allUsed = true
		return &t.everyService
	}
	var selections []selection
	for _, path := range using {
		if found, ok := t.services(t.pathValue(path), path.Range); ok {
			selections = append(selections, found)
		}
	}
	slices.SortFunc(selections, func(a, b selection) int { return cmp.Or(a.Index-b.Index, a.first-b.first) })
	return t.gather(selections)
}

// gather joins sorted selections, which may overlap.
func (t *taskChecker) gather(selections []selection) *group {
	community := &group{}
	var last selection
	for _, s := range selections {
		if s.family == last.family {
			s.first, s.end = max(s.first, last.end), max(s.end, last.end)
		}
		last = s
		earlier := t.selected
		t.selected += s.end - s.first
		if t.selected > limit.Members && earlier <= limit.Members {
			t.errorf(report.LimitExceeded, syntax.At(t.owner.Token),
				"the `using` clauses so far select more than the limit of %s services", limit.Text(limit.Members))
		}
		if t.selected > limit.Members || s.Broken {
			return &group{broken: true}
		}
		for _, m := range s.members[s.first:s.end] {
			community.add(m, t.Spec.Services[m.position])
		}
	}
	return community
}

// confine rewrites a formula so that it sees only the community. Any other service takes no step,
// and stays in its initial state.
func (t *taskChecker) confine(f *formula) *formula {
	if f == nil || !f.observes || t.community == &t.everyService {
		return f
	}
	if known := t.confined[f]; known != nil {
		return known
	}
	x, result := &t.formulas, f
	if f.left != nil {
		result = x.build(f.Op, f.Count, t.confine(f.left), t.confine(f.right))
	} else if position := t.members[f.Service].position; !t.community.has(position) {
		service := t.Spec.Services[position]
		result = x.constant(model.False)
		// Like what it replaces, `F true` holds at every step, but not on the empty trace.
		if f.Op != model.ActionBy && service.Holds(&f.Formula, service.Initial) {
			result = x.unary(model.Eventually, x.constant(model.True))
		}
	}
	// Tasks that share a large formula each rewrite it.
	if f.id <= t.inherited {
		x.steps++
	}
	t.confined[f] = result
	return result
}

func (g *group) has(position int) bool {
	_, found := slices.BinarySearch(g.positions, position)
	return found
}

// requirement returns a conjunct for the model.
func (t *taskChecker) requirement(c conjunct) model.Requirement {
	r := model.Requirement{Formula: &t.confine(c.formula).Formula, Binding: c.binding, Span: c.span}
	if c.named == nil || len(c.named.conjuncts) == 0 {
		return r
	}
	r.Definition = cmp.Or(c.named.definition, t.definitions[c.named])
	if r.Definition != nil {
		return r
	}
	r.Definition = &model.Definition{}
	for _, inner := range c.named.conjuncts {
		r.Definition.Conjuncts = append(r.Definition.Conjuncts, t.requirement(inner))
	}
	t.definitions[c.named] = r.Definition
	if !c.formula.observes && c.formula.settled == undecided {
		c.named.definition = r.Definition
	}
	return r
}
