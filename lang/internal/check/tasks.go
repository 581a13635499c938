package check

import (
	"cmp"
	"slices"
	"strconv"

	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A taskChecker builds one task.
type taskChecker struct {
	*checker
	owner *entity
	task  *model.Task
	// ignored has the mention of each ignored action.
	ignored map[string]syntax.Name
	// searched holds the named formulas that have been searched for ignored actions.
	searched map[*entity]bool
	// demanding is set if the empty trace breaks a requirement.
	demanding bool
}

func (c *checker) checkTask(e *entity) {
	t := taskChecker{
		checker: c, owner: e, task: &model.Task{Name: e.Name.Text, Span: e.NameSpan()},
		ignored: map[string]syntax.Name{}, searched: map[*entity]bool{},
	}
	community := t.community()
	if e.Block == nil {
		return
	}
	for _, clause := range e.Clauses {
		for _, name := range clause.Ignore {
			t.ignore(name)
		}
	}
	for _, clause := range e.Clauses {
		if clause.Require.Expr != nil {
			t.require(clause)
		} else if clause.Expect != nil {
			t.expect(clause)
		}
	}
	if e.broken || community.broken {
		return
	}
	t.task.Services = slices.Clip(community.members)
	c.Spec.Tasks = append(c.Spec.Tasks, t.task)
	t.advise(community)
}

func (t *taskChecker) advise(community *group) {
	if !t.demanding && !community.restless {
		why := "its requirements hold on the empty trace"
		if len(t.task.Requirements) == 0 {
			why = "it requires nothing"
		}
		t.list.Warnf(report.TrivialTask, t.task.Span, "the task %s is met by doing nothing", show(t.task.Name)).
			Notef(source.Span{}, "%s, and every service starts in a final state; `require F a` makes `a` happen", why)
	}
	if community.stochastic.File != nil && community.nondeterministic.File != nil {
		t.list.Hintf(report.UnusedProbabilities, t.task.Span,
			"probabilities are unused in %s, because it has a nondeterministic transition", show(t.task.Name)).
			Notef(community.nondeterministic, "these outcomes have no probabilities").
			Notef(community.stochastic, "so these are treated as having none either")
	}
}

// A selection is the members of a declaration from first up to end.
type selection struct {
	service    *entity
	first, end int
}

func (t *taskChecker) community() *group {
	if len(t.owner.Task.Using) == 0 {
		t.allUsed = true
		return &t.everyService
	}
	var selections []selection
	for _, name := range t.owner.Task.Using {
		service := t.lookup(scan.Service, name.Text)
		if service == nil {
			t.unknown(t.owner, report.UnknownService, name, scan.Service)
			t.allUsed = true
			continue
		}
		service.used = true
		s := selection{service, 0, len(service.services.members)}
		if name.Text != service.Name.Text && !service.broken {
			s.end, _ = strconv.Atoi(name.Text[len(service.Name.Text)+1 : len(name.Text)-1])
			s.first = s.end - 1
		}
		selections = append(selections, s)
	}
	slices.SortFunc(selections, func(a, b selection) int {
		return cmp.Or(a.service.order-b.service.order, a.first-b.first)
	})
	return t.gather(selections)
}

// gather joins sorted selections, which may overlap.
func (t *taskChecker) gather(selections []selection) *group {
	community := &group{}
	var last selection
	for _, s := range selections {
		if s.service == last.service {
			s.first, s.end = max(s.first, last.end), max(s.end, last.end)
		}
		before := t.selected
		if t.selected += s.end - s.first; t.selected > limit.Members {
			if before <= limit.Members {
				t.errorf(t.owner, report.LimitExceeded, t.owner.Name.Range(),
					"the `using` clauses so far select more than the limit of %s services", limit.Text(limit.Members))
			}
			return &group{broken: true}
		}
		community.add(s.service.services, s.service.services.members[s.first:s.end])
		last = s
	}
	return community
}

func (t *taskChecker) ignore(name syntax.Name) {
	if !t.offered[name.Text] {
		t.unknownAction(t.owner, name, false)
	} else if _, repeated := t.ignored[name.Text]; !repeated {
		t.ignored[name.Text], t.task.Ignored = name, append(t.task.Ignored, name.Text)
	}
}

func (t *taskChecker) require(clause *syntax.Clause) {
	// The clause stands in for the task, to tell whether it is sound by itself.
	e := &entity{Decl: t.owner.Decl}
	defer func() { t.owner.broken = t.owner.broken || e.broken }()
	t.resolveFormula(e, clause.Require.Expr)
	t.checkIgnored(e)
	if e.broken = e.broken || slices.ContainsFunc(e.uses, func(u use) bool { return u.target.broken }); e.broken {
		return
	}
	var terms []*term
	for _, conjunct := range conjuncts(nil, clause.Require.Expr) {
		term := t.terms.expandIn(e, conjunct)
		if term == nil {
			return
		}
		terms, t.demanding = append(terms, term), t.demanding || !term.empty
		t.task.Requirements = append(t.task.Requirements,
			model.Requirement{Formula: &term.Formula, Span: e.Span(conjunct.Range)})
	}
	t.Formulas[clause] = &t.terms.join(model.And, terms).Formula
}

// conjuncts appends the operands of a conjunction, looking through parentheses.
func conjuncts(list []*syntax.Expr, e *syntax.Expr) []*syntax.Expr {
	inner := e.Unwrapped()
	if inner.Op != scan.And {
		return append(list, e)
	}
	for _, arg := range inner.Args {
		list = conjuncts(list, arg)
	}
	return list
}

// checkIgnored reports the ignored actions that a clause names, itself or through named formulas.
func (t *taskChecker) checkIgnored(clause *entity) {
	if len(t.ignored) == 0 {
		return
	}
	const message = "%s is ignored in this task, so it is never in the trace and cannot be named in a formula"
	fail := func(token int, action string) *report.Entry {
		return t.errorf(clause, report.IgnoredAction, syntax.At(token), message, show(action)).
			Notef(clause.Span(t.ignored[action].Range()), "it is ignored here")
	}
	for _, action := range clause.actions {
		if _, ignored := t.ignored[action.Text]; ignored {
			fail(action.Token, action.Text)
		}
	}
	for _, u := range clause.uses {
		for queue := []use{u}; len(queue) > 0 && t.terms.withinSteps(clause, syntax.At(u.token)); queue = queue[1:] {
			formula := queue[0].target
			if t.searched[formula] {
				continue
			}
			t.searched[formula], queue = true, append(queue, formula.uses...)
			t.terms.steps += len(formula.uses) + len(formula.actions)
			for _, action := range formula.actions {
				if _, ignored := t.ignored[action.Text]; ignored {
					fail(u.token, action.Text).Notef(formula.Span(action.Range()), "%s names it here", show(formula.Name.Text))
					break
				}
			}
		}
	}
}

func (t *taskChecker) expect(clause *syntax.Clause) {
	expected := clause.Expect
	expectation := model.Expectation{Comparison: expected.Comparison, Span: t.owner.Span(clause.Range)}
	for verdict := model.Impossible; verdict <= model.Realizable; verdict++ {
		if verdict.String() == expected.Verdict {
			expectation.Verdict = verdict
		}
	}
	if expected.Quantity != "" {
		expectation.Quantity, expectation.Bound = model.OfProbability, t.constantValue(t.owner, expected.Bound.Expr)
		if expected.Quantity == scan.Cost.String() {
			expectation.Quantity = model.OfCost
		}
	}
	t.task.Expectations = append(t.task.Expectations, expectation)
}
