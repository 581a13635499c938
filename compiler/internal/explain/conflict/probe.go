package conflict

import (
	"cmp"
	"context"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// A prober asks the solver whether variants of a task can succeed on some run.
type prober struct {
	ctx     context.Context
	options Options
	// memory is the allowance of the next probe, or zero for no bound.
	memory int64
	probes int
}

// allowances lists growing amounts of memory, up to the whole budget. Unlike time, memory runs out
// at the same point in every run, so the conflict that is found does not depend on the machine.
func (p *prober) allowances() []int64 {
	var list []int64
	for _, memory := range []int64{32 << 20, 256 << 20} {
		if p.options.MaxMemory == 0 || memory < p.options.MaxMemory {
			list = append(list, memory)
		}
	}
	return append(list, p.options.MaxMemory)
}

// probe first tries the task with fewer services, which is quicker but can only prove it feasible.
func (p *prober) probe(task *model.Task) outcome {
	if len(task.Requirements) == 0 {
		return feasible // Find has made sure that each service can end.
	}
	if few := withFewServices(task); few != task && p.solve(few) == feasible {
		return feasible
	}
	return p.solve(task)
}

func (p *prober) solve(task *model.Task) outcome {
	if p.ctx.Err() != nil {
		return undecided
	}
	if p.probes++; p.options.Progress != nil {
		p.options.Progress(p.probes)
	}
	ctx, cancel := context.WithCancel(p.ctx)
	defer cancel()
	answer := solver.Solve(ctx, task, solver.Options{
		VerdictOnly: true,
		WorstCase:   true,
		Full:        p.options.Full,
		MaxMemory:   p.memory,
		Progress: func(progress solver.Progress) {
			// How surely it succeeds does not matter.
			if progress.Proven.AtLeast >= model.Possible {
				cancel()
			}
		},
	})
	switch {
	case answer.Verdict == model.Impossible:
		return infeasible
	case answer.AtLeast >= model.Possible:
		return feasible
	default:
		return undecided
	}
}

// decide probes a task with the whole budget.
func (p *prober) decide(task *model.Task) outcome {
	p.memory = p.options.MaxMemory
	return p.probe(task)
}

// stopped returns the budget that left some probe undecided.
func (p *prober) stopped() error { return cmp.Or(p.ctx.Err(), solver.ErrMemory) }
