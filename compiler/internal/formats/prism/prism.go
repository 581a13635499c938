// Package prism writes a task as a Markov decision process in the PRISM language.
//
// Each service is a module, and each pair of a service and an action is a label. Each requirement
// is a module that holds its minimal automaton, and joins in only on the labels that it notices.
// The model has no state or choice that is plainly useless: a requirement blocks an action that
// would break it for good, and a run stops once it has succeeded or a service is beyond saving.
package prism

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/compc/lang/model"
)

// Model returns the task's model. It fails if a budget runs out while the automata are built.
func Model(ctx context.Context, task *model.Task, maxMemory int64) ([]byte, error) {
	w := &writer{taken: map[string]bool{}, labels: map[string][]string{}}
	services := make([]*service, len(task.Services))
	for i, s := range task.Services {
		services[i] = w.declare(s)
	}
	traced := slices.DeleteFunc(slices.Clone(w.actions), func(a string) bool { return slices.Contains(task.Ignored, a) })
	requirements, err := requirementsOf(ctx, task, traced, maxMemory)
	if err != nil {
		return nil, err
	}

	var done, lost []string
	for _, r := range requirements {
		done = append(done, r.accepts())
	}
	for _, s := range services {
		done = append(done, s.final())
		if condition := s.doomed(); condition != never {
			lost = append(lost, condition)
		}
	}
	goal := all(done...)
	w.header(task)
	w.printf("\nmdp\n\n// The trace meets every requirement, and every service is in a final state.\n")
	w.printf("formula done = %s;\nlabel \"goal\" = done;\n", goal)
	if w.canLose = len(lost) > 0; w.canLose {
		w.printf("\n// Some service can never reach a final state again.\nformula lost = %s;\n", strings.Join(lost, " | "))
	}
	for _, s := range services {
		w.service(s, requirements)
	}
	for _, r := range requirements {
		w.requirement(r)
	}
	w.printf("\n// A run that has succeeded stays where it is.\nmodule finish\n  [] done -> true;\nendmodule\n")
	w.costs(services, func(action string) bool {
		return goal == always || slices.ContainsFunc(requirements, func(r *requirement) bool { return r.alwaysBlocks(action) })
	})
	return w.out.Bytes(), nil
}

type writer struct {
	out bytes.Buffer
	// taken holds the identifiers in use.
	taken map[string]bool
	// actions lists what the community offers, and labels has each one's labels.
	actions []string
	labels  map[string][]string
	// canLose tells that the formula "lost" is defined.
	canLose bool
}

func (w *writer) printf(format string, args ...any) {
	w.out.Write(fmt.Appendf(w.out.AvailableBuffer(), format, args...))
}

func (w *writer) header(task *model.Task) {
	w.printf("// Task %s, exported by compc. Its properties:\n//\n", mention(task.Name))
	w.printf("//   Pmax=? [ F \"goal\" ]\n")
	if task.Nondeterministic() {
		w.printf(`//
// The task is nondeterministic, which an MDP cannot express, so outcomes without probabilities
// have equal shares here. Pmax is 0 if the task is impossible, 1 if it is almost_sure or
// realizable, and in between if it is possible. Its other digits mean nothing, and the model
// gives no worst-case cost.
`)
		return
	}
	w.printf(`//   R{"cost"}min=? [ F "goal" ]
//
// The first is the task's probability. Where that is 1, the second is its expected cost. Elsewhere
// the second is infinite, and Storm has no conditional cost for MDPs to take its place.
`)
}
