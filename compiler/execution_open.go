package compiler

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/compc/compiler/internal/history"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// Execute plans one of a program's tasks, and starts a run of it. A journal that exists is replayed
// against this specification, whichever orchestrator made it. If that gives a [*HistoryError], the
// journal is left as it is.
func Execute(ctx context.Context, program *Program, task string, options ExecuteOptions) (*Execution, error) {
	position, err := history.Start(program, task, options.Load)
	if err != nil {
		return nil, err
	}
	e := &Execution{options: options, position: position, plan: &activePlan{}}
	if options.Journal == "" {
		err = e.replan(ctx)
	} else {
		err = e.open(ctx, program, task)
	}
	if err != nil {
		return nil, errors.Join(err, e.Close())
	}
	return e, nil
}

func (e *Execution) open(ctx context.Context, program *Program, task string) (err error) {
	e.journal, err = orchestrator.OpenJournal(e.options.Journal)
	if err != nil {
		return err
	}
	// A task that is gone from the file may have been renamed.
	if other := e.journal.Task; other != task && slices.ContainsFunc(program.Spec.Tasks, func(t *model.Task) bool { return t.Name == other }) {
		return fmt.Errorf("cannot use the journal %s: it belongs to task %s", e.options.Journal, lang.Quote(other))
	}
	if err := e.resume(ctx); err != nil {
		return err
	}
	if e.journal.Plan == "" && len(e.journal.Entries) == 0 {
		e.plan.mark = "" // The header names it.
	}
	e.unanswered, err = e.journal.Begin(e.plan.built)
	return err
}

// resume takes the run to where the journal ends.
//
// A request may have been carried out just before a crash, so the same one must be made again. A new
// plan might pick another that is as good. So the last plan is made again from where it took over,
// and followed if its fingerprint is the journal's. Otherwise the run plans from where it is.
func (e *Execution) resume(ctx context.Context) error {
	entries := e.journal.Entries
	from, fingerprint := 0, e.journal.Plan
	for i, entry := range entries {
		e.steps = max(e.steps, entry.Step)
		if entry.Event != nil {
			from, fingerprint = i+1, ""
		} else if entry.Plan != "" {
			from, fingerprint = i, entry.Plan
		}
	}
	if err := replayEntries(e.position, entries[:from]...); err != nil {
		return err
	}
	takeover := e.position.Task()
	if err := replayEntries(e.position, entries[from:]...); err != nil {
		return err
	}
	if fingerprint == "" {
		return e.replan(ctx)
	}
	last := e.makePlan(ctx, takeover)
	if last.mark == fingerprint && last.follows(entries[from:]) {
		e.plan, last.mark = last, ""
		return e.reconsider(ctx)
	}
	e.diverged = true
	if from == len(entries) {
		return e.adopt(ctx, last)
	}
	return e.replan(ctx)
}

// follows takes steps, and reports whether they are the plan's own.
func (p *activePlan) follows(steps []orchestrator.Entry) bool {
	for _, step := range steps {
		request, ok := p.run.Request()
		if !ok || request.Service != step.Service || request.Action != step.Action || p.run.Reply(step.State) != nil {
			return false
		}
	}
	return true
}
