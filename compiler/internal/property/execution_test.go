package property

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

// A shadow keeps its own account of an execution, for the reference to start from.
type shadow struct {
	*generator
	run  *compiler.Execution
	task model.Task
}

// reply lets the open request end in a random outcome.
func (s *shadow) reply(ctx context.Context, request orchestrator.Request) error {
	i := slices.IndexFunc(s.task.Services, func(service *model.Service) bool { return service.Name == request.Service })
	service := s.task.Services[i]
	offers := service.States[s.task.Start.States(s.task.Services)[i]].Transitions
	k := slices.IndexFunc(offers, func(t model.Transition) bool { return t.Action == request.Action })
	if k < 0 || s.task.Start.Withdrew(i) {
		return fmt.Errorf("%+v is not on offer", request)
	}
	outcome := s.IntN(len(offers[k].Outcomes))
	s.task.Start = extended(s.task.Start, i, &offers[k], outcome)
	return s.run.Reply(ctx, service.Report(&offers[k], outcome))
}

// disturb withdraws or restores a service, or finds it in a random state.
func (s *shadow) disturb(ctx context.Context) error {
	start, i := s.task.Start, s.IntN(len(s.task.Services))
	service := s.task.Services[i]
	switch {
	case s.percent(50):
		state := s.IntN(len(service.States))
		start.Past = append(start.Past, model.Event{Service: i, State: state})
		return s.run.Apply(ctx, orchestrator.Event{Found: service.Name, State: service.Describe(state)})
	case start.Withdrew(i):
		start.Withdrawn = without(start.Withdrawn, slices.Index(start.Withdrawn, i))
		return s.run.Apply(ctx, orchestrator.Event{Restore: service.Name})
	default:
		start.Withdrawn = append(start.Withdrawn, i)
		return s.run.Apply(ctx, orchestrator.Event{Withdraw: service.Name})
	}
}

// check compares the run, and the task after its journal, with the reference.
func (s *shadow) check(ctx context.Context, program *compiler.Program, journal string) error {
	p := newProduct(&s.task)
	if p == nil {
		return nil
	}
	want, here := p.readings()[0], p.game[0]
	switch end := s.run.End(); {
	case end == orchestrator.Success && !here.goal, end == orchestrator.Failure && here.goal:
		return fmt.Errorf("it ends in %s", end)
	case end == orchestrator.Failure && here.mayStop != (len(s.run.Unmet()) == 0):
		return fmt.Errorf("it gives up, with %q unmet", s.run.Unmet())
	case end == orchestrator.Failure && want.verdict != model.Impossible && !want.priced():
		return fmt.Errorf("it gives up a task that is %s", want.verdict)
	}
	content, unread := os.ReadFile(journal)
	history, err := orchestrator.ParseJournal(content)
	if err := cmp.Or(unread, err); err != nil {
		return err
	}
	rest, err := compiler.History{Journal: history.Entries}.Resume(program, s.task.Name, compiler.LoadOptions{})
	if err != nil {
		return err
	}
	if err := want.check(compiler.Solve(ctx, rest, compiler.Options{}).Result, false); err != nil {
		return fmt.Errorf("%w, after\n%s", err, content)
	}
	return nil
}

// restart resumes the run from its journal, which must leave the same request open.
func (s *shadow) restart(ctx context.Context, program *compiler.Program, journal string) (err error) {
	before, _ := s.run.Request()
	if err := s.run.Close(); err != nil {
		return err
	}
	s.run, err = compiler.Execute(ctx, program, s.task.Name, compiler.ExecuteOptions{Journal: journal})
	if err != nil {
		return err
	}
	after, open := s.run.Request()
	before.Unanswered = open
	if after != before {
		return fmt.Errorf("it resumes with %+v, in place of %+v", after, before)
	}
	return nil
}

func TestExecutionsAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	journal := filepath.Join(t.TempDir(), "journal")
	forEachTask(t, 90, func(p *product) (err error) {

		task := *p.task
		task.Start = nil
		text := sourceOf(&task)
		program := compiler.Load("random.comp", []byte(text), compiler.LoadOptions{})
		if diag.HasErrors(program.Diagnostics) {
			return fmt.Errorf("errors: %v", program.Diagnostics)
		}
		s := &shadow{generator: newGenerator(len(text)), task: *program.Spec.Tasks[0]}
		s.task.Start = &model.Start{}
		s.run, err = compiler.Execute(t.Context(), program, s.task.Name, compiler.ExecuteOptions{Journal: journal})
		if err != nil {
			return err
		}
		for turn := 0; turn < 6 && err == nil; turn++ {
			if request, open := s.run.Request(); open && s.percent(70) {
				err = s.reply(t.Context(), request)
			} else {
				err = s.disturb(t.Context())
			}
			if err == nil && s.percent(30) {
				err = s.restart(t.Context(), program, journal)
			}
			if err == nil {
				err = s.check(t.Context(), program, journal)
			}
		}
		if s.run != nil {
			err = cmp.Or(err, s.run.Close())
		}
		if err := cmp.Or(err, os.Remove(journal)); err != nil {
			return fmt.Errorf("%w\n%s", err, startText(&s.task))
		}
		return nil
	})
}
