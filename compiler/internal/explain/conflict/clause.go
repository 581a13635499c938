package conflict

import (
	"slices"
	"strings"

	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A Clause is a limit, or else a conjunct that has no conjuncts of its own. A limit has the Span and
// the Binding of a requirement, and no Formula.
type Clause struct {
	model.Requirement
	Limit *model.Limit
	// Within covers the task's own conjunct if the clause is inside a named formula.
	Within source.Span
}

// Clauses lists a task's requirements, with named formulas taken apart, and then its limits.
func Clauses(task *model.Task) []Clause {
	type use struct {
		definition *model.Definition
		ensured    bool
	}
	var list []Clause
	opened := map[use]bool{}
	var add func(c Clause)
	add = func(c Clause) {
		if c.Definition == nil {
			list = append(list, c)
			return
		}
		if opened[use{c.Definition, c.Ensured}] {
			return
		}
		opened[use{c.Definition, c.Ensured}] = true
		if c.Within == (source.Span{}) {
			c.Within = c.Span
		}
		for _, inner := range c.Definition.Conjuncts {
			inner.Ensured, inner.Binding = c.Ensured, strings.Trim(c.Binding+", "+inner.Binding, ", ")
			add(Clause{Requirement: inner, Within: c.Within})
		}
	}
	for _, requirement := range task.Requirements {
		add(Clause{Requirement: requirement})
	}
	for i, limit := range task.Limits {
		list = append(list, Clause{Requirement: model.Requirement{Span: limit.Span, Binding: limit.Binding}, Limit: &task.Limits[i]})
	}
	return list
}

func isEnsured(c Clause) bool { return c.Ensured }

func isLimit(c Clause) bool { return c.Limit != nil }

// with returns the task with just the given clauses, and no objectives.
func with(task *model.Task, clauses []Clause) *model.Task {
	variant := &model.Task{Services: task.Services, Ignored: task.Ignored, Start: task.Start}
	for _, c := range clauses {
		if c.Limit != nil {
			variant.Limits = append(variant.Limits, *c.Limit)
		} else {
			variant.Requirements = append(variant.Requirements, c.Requirement)
		}
	}
	return variant
}

// unensured returns the clauses as demands on the runs that succeed alone.
func unensured(clauses []Clause) []Clause {
	clauses = slices.Clone(clauses)
	for i := range clauses {
		clauses[i].Ensured = false
	}
	return clauses
}
