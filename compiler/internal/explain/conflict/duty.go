package conflict

import (
	"slices"

	"example.com/compc/lang/model"
)

// Duties returns the required clauses that are like a response: they hold before any step, and some
// steps make them wait for later ones. A run that fails can thus leave one half done.
func Duties(task *model.Task) []Clause {
	d := duties{map[*model.Formula]bool{}, map[occurrence]bool{}}
	return slices.DeleteFunc(Clauses(task), func(c Clause) bool {
		return c.Limit != nil || c.Ensured || !d.holdsAtFirst(c.Formula) || !d.waits(occurrence{Formula: c.Formula, polarity: positive})
	})
}

type duties struct {
	holding map[*model.Formula]bool
	waiting map[occurrence]bool
}

// holdsAtFirst reports whether a formula holds on the empty trace.
func (d duties) holdsAtFirst(f *model.Formula) bool {
	holds, ok := d.holding[f]
	if ok {
		return holds
	}
	switch f.Op {
	case model.True, model.Last, model.WeakNext, model.Always, model.WeakUntil, model.Release, model.Buffer:
		holds = true
	case model.AtLeast:
		holds = f.Count == 0
	case model.Not:
		holds = !d.holdsAtFirst(f.Left)
	case model.And:
		holds = d.holdsAtFirst(f.Left) && d.holdsAtFirst(f.Right)
	case model.Or:
		holds = d.holdsAtFirst(f.Left) || d.holdsAtFirst(f.Right)
	case model.Implies:
		holds = !d.holdsAtFirst(f.Left) || d.holdsAtFirst(f.Right)
	case model.Iff:
		holds = d.holdsAtFirst(f.Left) == d.holdsAtFirst(f.Right)
	default:
	}
	d.holding[f] = holds
	return holds
}

// waits reports whether an occurrence has an operator that asks for a later step.
func (d duties) waits(o occurrence) bool {
	waits, ok := d.waiting[o]
	if ok || o.Formula == nil {
		return waits
	}
	switch o.Op {
	case model.Next, model.Eventually, model.Until, model.AtLeast:
		waits = o.polarity != negative
	case model.Last, model.WeakNext, model.Always, model.WeakUntil, model.Release:
		waits = o.polarity != positive
	default:
	}
	left, right := o.operands()
	d.waiting[o] = waits || d.waits(left) || d.waits(right)
	return d.waiting[o]
}
