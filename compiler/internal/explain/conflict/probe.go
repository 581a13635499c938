package conflict

import (
	"cmp"
	"context"
	"errors"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// ErrEffort is the reason for stopping when the search reaches its own limit. A variant with fewer
// clauses can be far harder than the task, so without one it could run on until the user's budget ends.
var ErrEffort = errors.New("the search for a conflict reached its limit")

// The search's own limit. Effort is counted in states, and not in time, so that the conflict which is
// found does not depend on the machine.
const (
	// baseEffort is allowed beside effortFactor times what the task itself took.
	baseEffort   = 4 << 20
	effortFactor = 64
	// stateBytes turns the memory of a probe that ran out of it into effort.
	stateBytes = 256
)

// A prober asks the solver whether variants of a task can succeed on some run.
type prober struct {
	ctx     context.Context
	options Options
	// memory is the allowance of the next probe.
	memory        int64
	probes        int
	spent, effort int64
	// starved tells that some probe has run out of the user's memory budget.
	starved bool
}

func newProber(ctx context.Context, task *model.Task, options Options) *prober {
	return &prober{ctx: ctx, options: options, effort: baseEffort + effortFactor*(int64(options.States)+8*size(task))}
}

// size is the effort of reading a task.
func size(task *model.Task) int64 {
	total := 4 * len(task.Requirements)
	for _, service := range task.Services {
		total += len(service.States)
	}
	return int64(total)
}

// allowances lists growing amounts of memory, the last of which is ample for the task itself.
func (p *prober) allowances() []int64 {
	const small, large = 32 << 20, 256 << 20
	largest := max(large, 8*stateBytes*int64(p.options.States))
	if p.options.MaxMemory > 0 {
		largest = min(largest, p.options.MaxMemory)
	}
	var list []int64
	for _, memory := range []int64{small, large} {
		if memory < largest {
			list = append(list, memory)
		}
	}
	return append(list, largest)
}

func (p *prober) largestAllowance() int64 {
	list := p.allowances()
	return list[len(list)-1]
}

func (p *prober) exhausted() bool { return p.ctx.Err() != nil || p.spent > p.effort }

// probe first tries the task with fewer services, which is quicker but can only prove it feasible.
func (p *prober) probe(task *model.Task) outcome {
	if len(task.Requirements) == 0 && len(task.Limits) == 0 {
		return feasible // Find has made sure that each service can end.
	}
	if p.exhausted() {
		return undecided
	}
	if few := withFewServices(task); few != task && p.solve(few) == feasible {
		return feasible
	}
	return p.solve(task)
}

// ask calls the solver, with probabilities set aside, unless the search must stop.
func (p *prober) ask(ctx context.Context, task *model.Task, options solver.Options) *solver.Answer {
	if p.exhausted() {
		return &solver.Answer{Stopped: p.stopped()}
	}
	p.probes++
	if p.options.Progress != nil {
		p.options.Progress(p.probes)
	}
	options.WorstCase, options.Full = true, p.options.Full
	answer := solver.Solve(ctx, task, options)
	effort := int64(answer.Stats.States)
	if errors.Is(answer.Stopped, solver.ErrMemory) {
		effort = options.MaxMemory / stateBytes
		p.starved = p.starved || options.MaxMemory == p.options.MaxMemory
	}
	p.spent += size(task) + effort
	return answer
}

func (p *prober) solve(task *model.Task) outcome {
	ctx, cancel := context.WithCancel(p.ctx)
	defer cancel()
	answer := p.ask(ctx, task, solver.Options{
		VerdictOnly: true,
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

// decide probes a task with the largest allowance.
func (p *prober) decide(task *model.Task) outcome {
	p.memory = p.largestAllowance()
	return p.probe(task)
}

// stopped returns what left some probe undecided.
func (p *prober) stopped() error {
	if p.starved {
		return cmp.Or(p.ctx.Err(), solver.ErrMemory)
	}
	return cmp.Or(p.ctx.Err(), ErrEffort)
}
