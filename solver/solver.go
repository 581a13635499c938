// Package solver answers checked tasks: verdict, values and an optimal controller.
package solver

import (
	"context"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/community"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/product"
)

// Solve answers a task. When the context ends or memory runs out, it returns promptly with what
// is proven. The same task and options give the same complete answer on any number of cores.
func Solve(ctx context.Context, task *model.Task, options Options) *Answer {
	return solve(ctx, task, options, (*job).race)
}

// A job is one call of Solve.
type job struct {
	task    *model.Task
	options Options
	request finding.Request
	ledger  ledger
	meter   *meter
	// reduce tells whether the engines may use the structure of the task.
	reduce bool
}

func solve(ctx context.Context, task *model.Task, options Options, engine func(*job, *budget.Budget) error) *Answer {
	j := &job{task: task, options: options, reduce: !options.Full && !options.NFA}
	j.ledger = ledger{stochastic: !options.WorstCase && !task.Nondeterministic(), values: !options.VerdictOnly}
	j.request = finding.Request{Exact: options.Exact, Controller: options.Controller && !options.VerdictOnly, Report: j.ledger.record}
	switch {
	case options.VerdictOnly:
		j.request.Objective = finding.Verdict
	case j.ledger.stochastic:
		j.request.Objective = finding.Expected
	default:
		j.request.Objective = finding.WorstCase
	}
	j.meter = newMeter(options.Progress, &j.ledger)
	stopped := engine(j, budget.New(ctx, options.MaxMemory))
	return &Answer{Result: j.ledger.result(), Stopped: stopped, Controller: j.ledger.controller(), Stats: j.meter.stats()}
}

// space returns the task's state space, with nothing explored yet.
func (j *job) space(b *budget.Budget, symmetric bool) *product.Space {
	seen := map[string]bool{}
	for _, action := range j.task.Ignored {
		seen[action] = true
	}
	var actions []string
	for _, service := range j.task.Services {
		for _, state := range service.States {
			b.Tick(8 * (1 + len(state.Transitions)))
			for _, transition := range state.Transitions {
				if !seen[transition.Action] {
					seen[transition.Action], actions = true, append(actions, transition.Action)
				}
			}
		}
	}
	formulas := make([]*model.Formula, len(j.task.Requirements))
	for i, requirement := range j.task.Requirements {
		formulas[i] = requirement.Formula
	}
	a := automaton.New(b, formulas, actions, j.options.NFA)
	c := community.New(b, j.task.Services, a.Letter, j.request.Objective == finding.Expected, symmetric)
	space := product.New(b, c, a, j.reduce)
	j.meter.watch(space)
	return space
}
