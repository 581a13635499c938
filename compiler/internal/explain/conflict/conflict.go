// Package conflict finds why no run of a task succeeds.
//
// A probe asks the solver whether a variant of the task is feasible, which means that some run of it
// succeeds. Probes first shrink the clauses to a set that the community cannot meet. If that set is
// feasible once failing runs are let off, or once its limits are lifted, those are the cause.
// Otherwise it is tried against ever stricter stand-ins for the community: one that does anything,
// one that does whatever the community offers but in any order, and the services themselves, free to
// end anywhere. The first that fails names the cause, and its restrictions are shrunk in turn to
// find the culprits.
package conflict

import (
	"context"
	"slices"

	"example.com/compc/compiler/internal/verify/replay"
	"example.com/compc/lang/model"
)

// A Cause is what keeps clauses from being met.
type Cause int

// The causes.
const (
	// Unknown means that the search stopped first.
	Unknown Cause = iota
	// Contradiction means that no trace at all meets the requirements.
	Contradiction
	// MissingActions means that no trace of the actions on offer does.
	MissingActions
	// Order means that the services cannot perform any such trace.
	Order
	// Ending means that they can, but cannot all be in final states after it.
	Ending
	// OverLimit means that every run which meets the requirements passes a limit.
	OverLimit
	// Unsafe means that some run meets the clauses, but no orchestrator that keeps to those ensured.
	Unsafe
)

// Options adjust Find.
type Options struct {
	// Full and MaxMemory are for the solver.
	Full      bool
	MaxMemory int64
	// States is how many states it took to prove the task impossible. The search's own limit grows
	// with it.
	States int
	// Progress, if set, is told how many variants of the task have been tried.
	Progress func(probes int)
}

// A Conflict is a set of clauses that a community cannot meet.
type Conflict struct {
	// Clauses is empty if some service cannot reach a final state.
	Clauses []Clause
	// Minimal tells that the others are proven to be feasible without any one of them.
	Minimal bool
	Cause   Cause
	// Together lists, for a Contradiction, requests that would have to share a step.
	Together []*model.Formula
	// Actions are those to blame for MissingActions. Any one of them would help. AnyOther tells that
	// so would an action that the requirements do not name.
	Actions  []string
	AnyOther bool
	// Services are those to blame for Order or Ending.
	Services []*model.Service
	// Stranding meets the requirements if the cause is Ending, unless it is nil.
	Stranding []replay.Step
	// Excesses tell, for OverLimit, how far the first few limits are from being met.
	Excesses []Excess
	// Members has each service of the task.
	Members map[*model.Service]*Member
	// Stopped is why the search is not complete: a budget's error, or ErrEffort.
	Stopped error
}

// Find explains a task that is proven to be impossible.
func Find(ctx context.Context, task *model.Task, options Options) *Conflict {
	f := &finder{prober: newProber(ctx, task, options), task: task, clauses: Clauses(task)}
	f.Members = members(task)
	stuck := slices.DeleteFunc(slices.Clone(task.Services), func(s *model.Service) bool {
		return f.Members[s].Withdrawn || s.Distances()[f.Members[s].State] >= 0
	})
	if len(stuck) > 0 {
		return &Conflict{Minimal: true, Cause: Ending, Services: stuck, Members: f.Members}
	}
	f.findClauses()
	// Naming the cause is worth as much again, however long the shrinking took.
	f.spent = 0
	if complete := f.findCause(); !complete || !f.Minimal {
		f.Stopped = f.stopped()
	}
	return &f.Conflict
}

// Task returns a task with the conflict's clauses alone.
func (c *Conflict) Task(task *model.Task) *model.Task { return with(task, c.Clauses) }

// Unensured is like Task, but lets failing runs off. It is feasible if the cause is Unsafe.
func (c *Conflict) Unensured(task *model.Task) *model.Task { return with(task, unensured(c.Clauses)) }

// Atoms lists the actions and observations in the conflict's requirements.
func (c *Conflict) Atoms() []*model.Formula {
	return atoms(with(&model.Task{}, c.Clauses).Requirements)
}

type finder struct {
	Conflict
	*prober
	task    *model.Task
	clauses []Clause
	// named lists the actions of each of the task's clauses.
	named [][]string
}

// findCause reports whether the search sufficed.
func (f *finder) findCause() bool {
	task := f.Unensured(f.task)
	if slices.ContainsFunc(f.Clauses, isEnsured) {
		switch f.decide(task) {
		case feasible:
			f.Cause = Unsafe
			return true
		case undecided:
			return false
		case infeasible:
		}
	}
	if len(task.Limits) > 0 {
		task.Limits = nil
		switch f.decide(task) {
		case feasible:
			f.Cause = OverLimit
			return f.measureLimits()
		case undecided:
			return false
		case infeasible:
		}
	}
	return f.blameCommunity(task)
}

// blameCommunity takes a task with no ensure and no limit, and reports whether the search sufficed.
func (f *finder) blameCommunity(task *model.Task) bool {
	available, named := except(f.offered(task.Services), task.Ignored), mentioned(task.Requirements)
	other := unusedName(available, named, task.Ignored)
	missing := except(named, available)
	if len(except(available, named)) == 0 {
		missing = append(missing, other)
	}
	lacking := func(actions []string) *model.Task {
		offers := slices.Concat(available, except(missing, actions))
		return standingIn(task, nil, offers, offers)
	}
	ordered := func(services []*model.Service) *model.Task {
		return standingIn(task, services, f.offered(except(task.Services, services)), available)
	}
	bound := func(services []*model.Service) *model.Task { return endingAnywhere(task, services) }

	cause := Ending
	for _, stage := range []struct {
		task  *model.Task
		cause Cause
	}{{lacking(nil), Contradiction}, {lacking(missing), MissingActions}, {bound(nil), Order}} {
		result := f.decide(stage.task)
		if result == undecided {
			return false
		}
		if result == infeasible {
			cause = stage.cause
			break
		}
	}
	f.Cause = cause
	minimal := true
	switch cause {
	case Contradiction:
		f.Together = f.simultaneous(task.Requirements)
	case MissingActions:
		missing, minimal = culprits(f.prober, missing, lacking)
		f.Actions, f.AnyOther = except(missing, []string{other}), slices.Contains(missing, other)
	case Order:
		f.Services, minimal = culprits(f.prober, task.Services, ordered)
	default:
		f.Services, minimal = culprits(f.prober, task.Services, bound)
		f.Stranding, _ = f.cheapestRun(bound(nil), model.Alone(model.Cost))
	}
	return minimal
}

// culprits shrinks a set of restrictions, given the task that has just those.
func culprits[T comparable](p *prober, set []T, restricted func([]T) *model.Task) ([]T, bool) {
	return shrinker[T]{probe: func(rest []T) outcome { return p.probe(restricted(rest)) }}.shrink(p, set)
}
