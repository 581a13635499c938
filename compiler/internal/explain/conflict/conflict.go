// Package conflict finds why no run of a task succeeds.
//
// It first shrinks the requirements to a set that the community cannot meet. Then it tries that set
// against ever stricter stand-ins for the community: one that does anything, one that does whatever
// the community offers but in any order, and the services themselves, free to end anywhere. The
// first that fails names the cause, and its restrictions are shrunk in turn to find the culprits.
package conflict

import (
	"context"
	"slices"

	"example.com/compc/lang/model"
)

// A Cause is what keeps requirements from being met.
type Cause int

// The causes.
const (
	// Unknown means that a budget ran out first.
	Unknown Cause = iota
	// Contradiction means that no trace at all meets the requirements.
	Contradiction
	// MissingActions means that no trace of the actions on offer does.
	MissingActions
	// Order means that the services cannot perform any such trace.
	Order
	// Ending means that they can, but cannot all be in final states after it.
	Ending
)

// Options adjust Find.
type Options struct {
	// Full and MaxMemory are for the solver.
	Full      bool
	MaxMemory int64
	// Progress, if set, is told how many variants of the task have been tried.
	Progress func(probes int)
}

// A Conflict is a set of requirements that a community cannot meet.
type Conflict struct {
	// Requirements is empty if some service cannot reach a final state.
	Requirements []model.Requirement
	// Minimal tells that the others are proven to be feasible without any one of them.
	Minimal bool
	Cause   Cause
	// Actions are those to blame for MissingActions. Any one of them would help. AnyOther tells that
	// so would an action that the requirements do not name.
	Actions  []string
	AnyOther bool
	// Services are those to blame for Order or Ending.
	Services []*model.Service
	// Stopped is the budget that ran out, if one did.
	Stopped error
}

// Find explains a task that is proven to be impossible.
func Find(ctx context.Context, task *model.Task, options Options) *Conflict {
	stuck := slices.DeleteFunc(slices.Clone(task.Services), func(s *model.Service) bool { return CanEnd(s, s.Initial) })
	if len(stuck) > 0 {
		return &Conflict{Minimal: true, Cause: Ending, Services: stuck}
	}
	f := &finder{prober: &prober{ctx: ctx, options: options}, task: task}
	f.findRequirements()
	if complete := f.findCause(); !complete || !f.Minimal {
		f.Stopped = f.stopped()
	}
	return &f.Conflict
}

// Unbound returns the task with the conflict's requirements alone, and services that may end in
// any state. It is feasible if the cause is Ending.
func (c *Conflict) Unbound(task *model.Task) *model.Task {
	return c.with(task, endingAnywhere(task.Services, nil)...)
}

func (c *Conflict) with(task *model.Task, services ...*model.Service) *model.Task {
	return &model.Task{Services: services, Requirements: c.Requirements, Ignored: task.Ignored}
}

type finder struct {
	Conflict
	*prober
	task *model.Task
	// named lists the actions of each of the task's requirements.
	named [][]string
}

// findCause reports whether the budget sufficed.
func (f *finder) findCause() bool {
	available, named := except(offered(f.task.Services), f.task.Ignored), Mentioned(f.Requirements)
	other := unusedName(available, named, f.task.Ignored)
	missing := except(named, available)
	if len(except(available, named)) == 0 {
		missing = append(missing, other)
	}
	lacking := func(actions []string) *model.Task {
		return f.with(f.task, obliging(slices.Concat(available, except(missing, actions))))
	}
	// Only the given services keep to their states. One stand-in does what the others offer.
	ordered := func(services []*model.Service) *model.Task {
		standIn := obliging(offered(except(f.task.Services, services)))
		return f.with(f.task, append(endingAnywhere(services, nil), standIn)...)
	}
	bound := func(services []*model.Service) *model.Task {
		return f.with(f.task, endingAnywhere(f.task.Services, services)...)
	}

	for _, stage := range []struct {
		task  *model.Task
		cause Cause
	}{{lacking(nil), Contradiction}, {lacking(missing), MissingActions}, {f.Unbound(f.task), Order}} {
		result := f.decide(stage.task)
		if result == undecided {
			return false
		}
		if result == infeasible {
			f.Cause = stage.cause
			break
		}
	}
	var minimal bool
	switch f.Cause {
	case Contradiction:
		return true
	case MissingActions:
		missing, minimal = culprits(f.prober, missing, lacking)
		f.Actions, f.AnyOther = except(missing, []string{other}), slices.Contains(missing, other)
	case Order:
		f.Services, minimal = culprits(f.prober, f.task.Services, ordered)
	default:
		f.Cause = Ending
		f.Services, minimal = culprits(f.prober, f.task.Services, bound)
	}
	return minimal
}

// culprits shrinks a set of restrictions, given the task that has just those.
func culprits[T comparable](p *prober, set []T, restricted func([]T) *model.Task) ([]T, bool) {
	return shrinker[T]{probe: func(rest []T) outcome { return p.probe(restricted(rest)) }}.shrink(p, set)
}
