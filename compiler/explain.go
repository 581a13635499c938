package compiler

import (
	"context"
	"fmt"

	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/verify"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// Explain solves a task, and tells why the answer is what it is. When a budget runs out, both hold
// what was proven. An error means that the solver's orchestrator failed its independent replay.
func Explain(ctx context.Context, task *model.Task, options Options) (*Explanation, *Answer, error) {
	e, err := explain(ctx, task, options)
	return &e.Explanation, e.answer, err
}

// SplitSentence cuts a sentence of an [Explanation] into prose and pieces of source, by turns. It
// starts and ends with prose, and minds that a quoted name may hold a backtick.
func SplitSentence(sentence string) []string { return words.Split(sentence) }

// An explainer makes an Explanation, and keeps what it found on the way.
type explainer struct {
	Explanation
	ctx     context.Context
	task    *model.Task
	options Options
	answer  *Answer
	blamed  map[Remark]bool
	sources map[*model.Transition]int
	// Both of these may be nil.
	orchestrator *orchestrator.Orchestrator
	runs         *runs.Set
}

func explain(ctx context.Context, task *model.Task, options Options) (e *explainer, err error) {
	e = &explainer{ctx: ctx, task: task, options: options, blamed: map[Remark]bool{}, sources: map[*model.Transition]int{}}
	e.orchestrator, e.answer = Build(ctx, task, options)
	e.answer = AssessRisk(ctx, task, e.answer, options)
	if e.answer.OutOfBudget() {
		e.stop(e.answer.Stopped)
	}
	if e.answer.Stochastic {
		e.Improvements = []Improvement{}
	}
	if e.answer.Verdict == model.Impossible {
		e.explainConflict()
	}
	if e.orchestrator != nil {
		e.within(func(b *budget.Budget) {
			set, fault := runs.New(b, task, e.orchestrator, e.answer.Stochastic)
			if fault != nil {
				err = fmt.Errorf("the orchestrator does not fit its task, which is a fault in compc: %w", fault)
				return
			}
			e.explainCleanUp(set)
			if e.answer.Verdict != model.Impossible {
				e.explainOrchestrator(set)
			} else if e.answer.Stochastic {
				e.addUp(set.Flows(options.Exact))
			}
		})
	}
	return e, err
}

// within does some work within the budgets.
func (e *explainer) within(work func(*budget.Budget)) {
	b := budget.New(e.ctx, e.options.MaxMemory).Fork(verify.Throttle(func() { e.progress("explaining") }))
	e.stop(budget.Run(func() {
		b.Check()
		work(b)
	}))
}

func (e *explainer) stop(reason error) {
	if reason != nil {
		e.Unfinished = stopReason(reason)
	}
}

func (e *explainer) progress(phase string) {
	if e.options.Progress != nil {
		e.options.Progress(Progress{phase, e.answer.Stats.States, e.answer})
	}
}
