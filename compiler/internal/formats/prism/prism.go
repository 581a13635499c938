// Package prism writes a task as a Markov decision process in the PRISM language.
//
// Each service is a module, and each pair of a service and an action is a label. Each requirement
// is a module that holds its minimal automaton, and joins in only on the labels that it notices.
// Each limit is a module that counts what is spent.
//
// A PRISM command reads the state before a step, and a formula sees the state after it. So if some
// requirement sees states, each step of the trace is followed by a free one, labelled observe, in
// which those requirements move (observe.go).
//
// The model has no state or choice that is plainly useless: an action is blocked if it would break
// a requirement or a limit for good, and a run stops once it has succeeded or a service is beyond
// saving. With ensure clauses a lost run may have to clean up, so then only those block.
package prism

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/compc/compiler/internal/formats/alphabet"
	"example.com/compc/lang/model"
)

// Model returns the task's model. It fails if a budget runs out, or a part is too large to export.
func Model(ctx context.Context, task *model.Task, maxMemory int64) ([]byte, error) {
	if task.Start != nil {
		return nil, errors.New("a model starts before the first step, so the middle of a run cannot be exported")
	}
	w := newWriter(task)
	if err := w.declareRequirements(ctx, alphabet.OffersOf(task), maxMemory); err != nil {
		return nil, err
	}
	if err := w.declareLimits(); err != nil {
		return nil, err
	}
	w.declareSteps()
	w.declareRewards()

	w.header()
	w.formulas()
	for _, s := range w.services {
		w.service(s)
	}
	for _, r := range w.requirements {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w.requirement(r)
	}
	w.steps()
	for _, l := range w.limits {
		w.limit(l)
	}
	w.finish()
	w.rewards()
	return w.out.Bytes(), nil
}

type writer struct {
	out  bytes.Buffer
	task *model.Task
	// taken holds the identifiers in use.
	taken map[string]bool

	services []*service
	byName   map[string]*service
	// actions lists what the community offers, and providers has the services that offer each.
	actions   []string
	providers map[string][]*service
	ignored   map[string]bool

	requirements []*requirement
	// blockedWhenMet holds the labels that some requirement blocks wherever it is met, and
	// ruledOut those that one blocks everywhere.
	blockedWhenMet, ruledOut map[string]bool
	observer
	limits     []*limit
	structures []structure

	// cleansUp tells that the task has ensure clauses, and mayGiveUp that giving up is a choice.
	cleansUp, mayGiveUp bool
	// goal is the formula "done", and canLose tells that the formula "lost" is defined.
	goal    string
	canLose bool
}

func newWriter(task *model.Task) *writer {
	w := &writer{
		task: task, taken: map[string]bool{}, byName: map[string]*service{}, providers: map[string][]*service{},
		ignored: map[string]bool{}, blockedWhenMet: map[string]bool{}, ruledOut: map[string]bool{},
	}
	w.cleansUp = slices.ContainsFunc(task.Requirements, func(r model.Requirement) bool { return r.Ensured })
	w.mayGiveUp = w.cleansUp || task.Worth != nil && !task.Nondeterministic()
	for _, action := range task.Ignored {
		w.ignored[action] = true
	}
	for _, s := range task.Services {
		w.declareService(s)
	}
	return w
}

func (w *writer) printf(format string, args ...any) {
	w.out.Write(fmt.Appendf(w.out.AvailableBuffer(), format, args...))
}

func (w *writer) formulas() {
	var done, lost []string
	for _, r := range w.requirements {
		done = append(done, r.accepts())
	}
	for _, s := range w.services {
		done = append(done, s.where(func(i int) bool { return s.States[i].Final }))
		if doomed := s.where(func(i int) bool { return !s.viable[i] }); doomed != never {
			lost = append(lost, doomed)
		}
	}
	for _, l := range w.limits {
		done = append(done, l.kept())
	}
	done = append(done, w.observed())
	if w.mayGiveUp {
		done = append(done, "!given_up")
	}
	w.goal, w.canLose = all(done...), len(lost) > 0

	w.printf("\nmdp\n\n// The trace meets every requirement, and every service is in a final state.\n")
	w.printf("formula done = %s;\nlabel \"goal\" = done;\n", w.goal)
	if w.mayGiveUp {
		w.printf("label \"ended\" = done | given_up;\n")
	}
	if w.canLose {
		w.printf("\n// Some service can never reach a final state again.\nformula lost = %s;\n", strings.Join(lost, " | "))
	}
	if w.definitions != nil {
		w.printf("\n// What requirements ask about the services' states.\n%s", strings.Join(w.definitions, ""))
	}
}

func (w *writer) finish() {
	if !w.mayGiveUp {
		w.printf("\n// A run that has succeeded stays where it is.\nmodule finish\n")
		if !w.hasVariable() {
			w.printf("  unused : bool init false; // PRISM refuses a model with no variable.\n")
		}
		w.printf("  [] done -> true;\nendmodule\n")
		return
	}
	guard := []string{"!done", "!given_up"}
	for _, r := range w.requirements {
		if r.ensured {
			guard = append(guard, r.accepts())
		}
	}
	if w.cleansUp {
		guard = append(guard, w.observed())
	}
	w.printf("\n// A run may be given up where its trace meets every ensure. One that has ended stays where it is.\n")
	w.printf("module finish\n  given_up : bool init false;\n  [give_up] %s -> (given_up'=true);\n", all(guard...))
	w.printf("  [] done | given_up -> true;\nendmodule\n")
}

func (w *writer) hasVariable() bool {
	return w.stepCount > 0 || len(w.limits) > 0 ||
		slices.ContainsFunc(w.services, func(s *service) bool { return len(s.variables) > 0 }) ||
		slices.ContainsFunc(w.requirements, func(r *requirement) bool { return r.at.varies() })
}
