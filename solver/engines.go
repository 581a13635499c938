package solver

import (
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/decompose"
	"example.com/compc/solver/internal/plan"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/product"
	"example.com/compc/solver/internal/search"
)

// These are the steps that an engine gets for each of enumeration's.
const (
	nearlyAlone  = 32.0
	leadingShare = 3.0
	fairShare    = 1.0
	smallShare   = 0.05
)

const (
	// Until it has a plan, the planner's share grows by 1 for each rampWork steps of enumeration. So
	// a task that is soon solved pays little for it, and any other has a plan soon.
	rampWork = 1 << 21
	// After longRun steps, the optimum is unlikely to be near.
	longRun = 1 << 27
)

// addEngines lists the engines that run beside enumeration, in the order of their turns.
func (r *race) addEngines() {
	d, s, p := &decompose.Solver{Memory: r.options.Memory}, &search.Search{}, &plan.Planner{}
	r.engines = []*engine{{
		phase: "parts", rule: "parts under a driver",
		run: func(b *budget.Budget) { r.decompose(b, d) },
		share: func() float64 {
			if d.Driven {
				return nearlyAlone
			}
			return leadingShare
		},
	}, {
		phase: "search", rule: "bounded search",
		run: func(b *budget.Budget) { r.search(b, s) },
		share: func() float64 {
			if s.Loose {
				return smallShare
			}
			return leadingShare
		},
	}, {
		phase: "plans", rule: "plans and prices",
		run:   func(b *budget.Budget) { r.plan(b, p) },
		share: func() float64 { return r.plannerShare(p, d.Driven && !r.engines[0].ended) },
	}}
}

func (r *race) plannerShare(p *plan.Planner, outpaced bool) float64 {
	switch {
	case outpaced && !p.Started:
		return nearlyAlone / 2
	case r.options.Gap > 0, r.outOfMemory:
		return leadingShare
	case r.explored && (p.Started || r.paid < longRun):
		return 0
	case !p.Started:
		return min(float64(r.paid)/rampWork, leadingShare)
	case r.paid > longRun:
		return fairShare
	}
	return fairShare / 8
}

// twin returns a problem with no symmetry for an engine of its own, since automata grow as they are used.
func (j *job) twin(b *budget.Budget) *problem.Problem {
	if j.lowered != nil {
		if p := j.lowered.Twin(b); p != nil {
			return p
		}
	}
	return problem.Lower(b, j.task, j.lowering(false))
}

// decompose is the engine that solves one part at a time.
func (j *job) decompose(b *budget.Budget, d *decompose.Solver) {
	// Services with one state each have nothing to solve apart from the task.
	if len(j.task.Services) < 2 || !slices.ContainsFunc(j.task.Services, func(s *model.Service) bool { return len(s.States) > 1 }) {
		budget.Stop(errUnfinished)
	}
	lower := func(rest *model.Task) *problem.Problem {
		if len(rest.Requirements) == len(j.task.Requirements) {
			return j.twin(b)
		}
		return problem.Lower(b, rest, j.lowering(false))
	}
	if complete := d.Run(b, j.task, lower, j.request); !complete {
		budget.Stop(errUnfinished)
	}
}

// search is the engine that follows a bound.
func (j *job) search(b *budget.Budget, s *search.Search) {
	if complete := s.Run(b, j.newSpace(b, j.twin(b), product.Local), j.request); !complete {
		budget.Stop(errUnfinished)
	}
}

// plan is the engine that tries schedules and prices. It ends a race only by way of the ledger.
func (j *job) plan(b *budget.Budget, p *plan.Planner) {
	p.Run(b, j.twin(b), j.request)
	budget.Stop(errUnfinished)
}
