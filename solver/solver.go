// Package solver answers checked tasks: verdict, values and an optimal controller.
package solver

import (
	"context"
	"errors"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/problem"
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

	// The rest tells how far enumeration has come. It has explored once its graph is whole.
	lowered      *problem.Problem
	loweringWork int64
	enumerated   *product.Space
	explored     bool
}

func solve(ctx context.Context, task *model.Task, options Options, engine func(*job, *budget.Budget) error) *Answer {
	options.Controller = options.Controller && !options.VerdictOnly
	j := &job{task: task, options: options, reduce: !options.Full && !options.NFA}
	j.ledger = ledger{task: task, options: options, stochastic: !options.WorstCase && !task.Nondeterministic()}
	j.request = finding.Request{Exact: options.Exact, Controller: options.Controller, Report: j.ledger.record}
	switch {
	case options.VerdictOnly:
		j.request.Objective = finding.Verdict
	case j.ledger.stochastic:
		j.request.Objective = finding.Expected
	default:
		j.request.Objective = finding.WorstCase
	}
	j.meter = newMeter(options.Progress, &j.ledger)
	root := budget.New(ctx, options.MaxMemory)
	j.ledger.budget = root.Fork(j.meter.beat)
	stopped := engine(j, root)
	answer := &Answer{Result: j.ledger.result(), Stopped: stopped, Controller: j.ledger.controller(), Stats: j.meter.stats()}
	if stopped == nil {
		answer.Plan = nil
	}
	if stopped == nil || errors.Is(stopped, ErrGap) {
		answer.Stats.Growth = ""
	}
	return answer
}

func (j *job) lowering(symmetric bool) problem.Options {
	return problem.Options{
		Stochastic: j.request.Objective == finding.Expected || j.options.NFA && j.ledger.stochastic,
		Symmetric:  symmetric, NFA: j.options.NFA,
	}
}

// newSpace returns a problem's state space, with nothing explored yet.
func (j *job) newSpace(b *budget.Budget, p *problem.Problem, rules product.Rules) *product.Space {
	space := product.New(b, p, rules)
	j.meter.watch(space)
	return space
}
