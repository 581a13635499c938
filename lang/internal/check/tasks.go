package check

import (
	"slices"

	"example.com/compc/lang/internal/number"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/resolve"
	"example.com/compc/lang/internal/syntax"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A taskChecker builds one task.
type taskChecker struct {
	*site
	result    *model.Task
	community *group
	// ignored has the mention of each ignored action.
	ignored map[string]syntax.Range
	// searched tells, for the named formulas that have been searched, whether they name none of those.
	searched map[*resolve.Object]bool
	// confined and definitions remember what has been rewritten for the community.
	confined    map[*formula]*formula
	definitions map[*expansion]*model.Definition
	// inherited is the last id of the formulas that were made before the task.
	inherited uint32
	// meanings gathers each clause's formula for each binding.
	meanings map[*syntax.Clause]*junction
	// minimize is that clause, once it has been met.
	minimize *syntax.Clause
	// demanding is set if the empty trace breaks a requirement.
	demanding bool
}

func (c *checker) checkTask(o *resolve.Object) {
	t := &taskChecker{
		site: c.siteIn(o), result: &model.Task{Name: o.Name, Span: o.NameSpan()},
		ignored: map[string]syntax.Range{}, searched: map[*resolve.Object]bool{}, confined: map[*formula]*formula{},
		definitions: map[*expansion]*model.Definition{}, meanings: map[*syntax.Clause]*junction{}, inherited: c.formulas.lastID,
	}
	t.task, t.community = t, t.findCommunity()
	body, spent := o.Decl.Task.Body, c.used[rounds]
	if !t.countClauses(body, false) {
		return
	}
	c.formulas.allow(c.used[unrolled])
	// The second pass needs what the first finds, wherever that stands in the task.
	for _, visit := range []func(*syntax.Clause){t.declaration, t.clause} {
		c.used[rounds] = spent
		t.clauses(body, visit)
	}
	for clause, j := range t.meanings {
		if f := c.formulas.result(j); f != nil {
			c.Formulas[clause] = &f.Formula
		}
	}
	if o.Broken || t.failed || t.community.broken {
		return
	}
	t.result.Services = slices.Clip(t.community.services)
	c.Spec.Tasks = append(c.Spec.Tasks, t.result)
	t.advise()
}

// countClauses counts those that loops will make, and reports whether they are within the limit.
func (t *taskChecker) countClauses(block *syntax.Clauses, inLoop bool) bool {
	for _, clause := range block.Clauses {
		if clause.For != nil && !t.affordable(clause.For, func() bool { return t.countClauses(clause.Body, true) }) {
			return false
		}
	}
	return !inLoop || t.spend(unrolled, max(len(block.Clauses), 1), syntax.At(block.First))
}

// clauses visits those of a block, with its loops unrolled.
func (t *taskChecker) clauses(block *syntax.Clauses, visit func(*syntax.Clause)) {
	for _, clause := range block.Clauses {
		switch {
		case clause.For != nil:
			known := t.each(clause.For, func() bool {
				t.clauses(clause.Body, visit)
				return true
			})
			t.failed = t.failed || !known
		case !t.file.Damaged(clause.First):
			visit(clause)
		}
	}
}

// declaration checks the clauses that bear on others.
func (t *taskChecker) declaration(clause *syntax.Clause) {
	for _, path := range clause.Ignore {
		name := t.name(path, "an action")
		_, repeated := t.ignored[name.text()]
		if t.isAction(name, path.Range, false) && !repeated {
			t.ignored[name.text()], t.result.Ignored = path.Range, append(t.result.Ignored, name.text())
		}
	}
	if clause.Minimize != nil {
		t.objectives(clause)
	}
}

func (t *taskChecker) clause(clause *syntax.Clause) {
	switch {
	case clause.Formula.Term != nil:
		t.require(clause)
	case clause.Expect != nil:
		t.expect(clause)
	case clause.Limited.Term != nil:
		t.result.Limits = append(t.result.Limits, model.Limit{
			Objective: t.objective(clause.Limited.Term), Bound: t.number(clause.Bound.Term).rat(),
			Binding: bindings(t.bound), Span: t.file.Span(clause.Range),
		})
	case clause.Worth.Term != nil:
		t.worth(clause)
	}
}

func (t *taskChecker) require(clause *syntax.Clause) {
	e := t.expandWhole(clause.Formula.Term)
	if t.meanings[clause] == nil {
		t.meanings[clause] = &junction{op: model.And}
	}
	t.meanings[clause].add(t.confine(e.formula))
	if e.formula == nil {
		t.failed = true
		return
	}
	for _, c := range e.conjuncts {
		r := t.requirement(c)
		r.Ensured, t.demanding = clause.Ensured, t.demanding || !c.formula.empty
		t.result.Requirements = append(t.result.Requirements, r)
	}
}

func (t *taskChecker) worth(clause *syntax.Clause) {
	if first := t.result.Worth; first != nil {
		t.errorf(report.DuplicateClause, clause.Range, "a task has at most one `worth`").Notef(first.Span, "the first is here")
		return
	}
	worth := t.number(clause.Worth.Term).rat()
	if worth != nil && worth.Sign() < 0 {
		t.errorf(report.BadObjective, clause.Worth.Term.Range, "`worth` must be 0 or more, not %s", number.Brief(worth))
	}
	t.result.Worth = &model.Worth{Value: worth, Span: t.file.Span(clause.Range)}
}

// mayName returns the error for a formula that names an ignored action, or nil.
func (t *taskChecker) mayName(s *site, action string, r syntax.Range) *report.Entry {
	ignored, ok := t.ignored[action]
	if !ok {
		return nil
	}
	return s.errorf(report.IgnoredAction, r,
		"%s is ignored in this task, so it is never in the trace and cannot be named in a formula", show(action)).
		Notef(t.file.Span(ignored), "it is ignored here")
}

// allows reports an ignored action that a named formula names, itself or through others.
func (t *taskChecker) allows(s *site, used *resolve.Object, token int) bool {
	if len(t.ignored) == 0 {
		return true
	}
	sound := true
	for queue := []resolve.Use{{Target: used}}; len(queue) > 0 && s.withinSteps(syntax.At(token)); queue = queue[1:] {
		o := queue[0].Target
		if allowed, searched := t.searched[o]; searched {
			sound = sound && allowed
			continue
		}
		named := &t.named[o.Index]
		t.searched[o], queue = true, append(queue, o.Uses...)
		t.formulas.steps += len(o.Uses) + len(named.order)
		for _, action := range named.order {
			if entry := t.mayName(s, action, syntax.At(token)); entry != nil {
				entry.Notef(o.File.Span(named.actions[action]), "%s names it here", show(o.Name))
				t.searched[o], sound = false, false
				break
			}
		}
	}
	t.searched[used] = sound
	return sound
}

func (t *taskChecker) advise() {
	list, task, community := t.log.list, t.result, t.community
	if !t.demanding && !community.mustMove {
		why := "its requirements hold on the empty trace"
		if len(task.Requirements) == 0 {
			why = "it requires nothing"
		}
		list.Warnf(report.TrivialTask, task.Span, "the task %s is met by doing nothing", show(task.Name)).
			Notef(source.Span{}, "%s, and every service starts in a final state; `require F a` makes `a` happen", why)
	}
	if community.nondeterministic.File == nil {
		return
	}
	if community.stochastic.File != nil {
		list.Hintf(report.UnusedProbabilities, task.Span,
			"probabilities are unused in %s, because it has a nondeterministic transition", show(task.Name)).
			Notef(community.nondeterministic, "these outcomes have no probabilities").
			Notef(community.stochastic, "so these are treated as having none either")
	}
	if task.Worth != nil {
		list.Hintf(report.UnusedWorth, task.Worth.Span,
			"`worth` is unused in %s, because it has a nondeterministic transition", show(task.Name)).
			Notef(community.nondeterministic, "these outcomes have no probabilities")
	}
}
