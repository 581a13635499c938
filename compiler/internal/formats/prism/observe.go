package prism

import (
	"fmt"
	"slices"

	"example.com/compc/compiler/internal/formats/alphabet"
	"example.com/compc/lang/model"
)

// An observer is what lets requirements see states. Its variable, step, is 0 while the services may
// move. After a step of the trace it tells which that was, until the label observe resets it.
type observer struct {
	// stepOf numbers, from 2, the labels whose actions such requirements name. All others are 1.
	stepOf map[string]int
	// stepCount is the greatest number, or 0 if no requirement sees states.
	stepCount int
	// conditions has the text for each condition, and definitions the formulas that those refer to.
	conditions  map[*model.Formula]string
	definitions []string
}

func (o *observer) step() variable { return variable{"step", 0, o.stepCount} }

// observed returns the condition that the requirements have read the whole trace.
func (o *observer) observed() string { return o.step().in([]int{0}) }

func (w *writer) declareSteps() {
	w.stepOf, w.conditions = map[string]int{}, map[*model.Formula]string{}
	for _, r := range w.requirements {
		if !r.seesStates {
			continue
		}
		w.stepCount = max(w.stepCount, 1)
		for _, letter := range r.Letters {
			for _, s := range w.providers[letter.Action] {
				if label := s.label[letter.Action]; w.stepOf[label] == 0 {
					w.stepCount++
					w.stepOf[label] = w.stepCount
				}
			}
			for _, fact := range letter.Facts {
				w.declareCondition(fact.Condition)
			}
		}
	}
}

// declareCondition returns the name of a new or known formula. Each subformula has its own, since
// they may be shared.
func (w *writer) declareCondition(f *model.Formula) string {
	if name, ok := w.conditions[f]; ok {
		return name
	}
	var text string
	switch f.Op {
	case model.InState, model.InRange:
		s := w.byName[f.Service]
		text = s.where(func(state int) bool { return s.Holds(f, state) })
	case model.Not:
		text = "!" + w.declareCondition(f.Left)
	default:
		operator := map[model.Op]string{model.And: " & ", model.Or: " | ", model.Iff: " = "}[f.Op]
		text = w.declareCondition(f.Left) + operator + w.declareCondition(f.Right)
	}
	name := fmt.Sprintf("seen_%d", len(w.definitions)+1)
	w.conditions[f] = name
	w.definitions = append(w.definitions, fmt.Sprintf("formula %s = %s;\n", name, text))
	return name
}

func (w *writer) steps() {
	if w.stepCount == 0 {
		return
	}
	w.printf("\n// After each step of the trace, the requirements that see states read it and the new states.\n")
	w.printf("module steps\n  %s\n", w.step().declaration(0))
	for _, action := range w.actions {
		for _, s := range w.providers[action] {
			label := s.label[action]
			next := max(1, w.stepOf[label])
			if w.ignored[action] {
				next = 0
			}
			w.printf("  [%s] step=0 -> %s;\n", label, w.step().set(0, next))
		}
	}
	w.printf("  [observe] step>0 -> (step'=0);\nendmodule\n")
}

// observation writes the commands of a requirement that sees states. Letters with the same effect
// share them.
func (w *writer) observation(r *requirement) {
	var groups [][]int
	places := map[string]int{}
	for letter, targets := range r.targets {
		key := fmt.Sprint(targets)
		if _, ok := places[key]; !ok {
			places[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], letter)
	}
	tests := w.stepTests(r)
	for _, group := range groups {
		var cases []string
		for _, c := range r.Cases(group) {
			cases = append(cases, all(tests[c.Step], w.clauses(c.Clauses)))
		}
		for _, c := range r.commands(r.targets[group[0]]) {
			w.printf("  [observe] %s -> %s;\n", all(oneOf(cases), c.guard), c.update)
		}
	}
}

// stepTests returns, for each step class of a requirement, the condition that the last step was of it.
func (w *writer) stepTests(r *requirement) map[alphabet.Step]string {
	classes := map[alphabet.Step][]int{}
	for _, letter := range r.Letters {
		classes[letter.Step] = nil
	}
	var named []int
	for step := range classes {
		for _, s := range w.providers[step.Action] {
			_, hasOwnClass := classes[alphabet.Step{Action: step.Action, Service: s.Name}]
			if step.Service == s.Name || step.Service == "" && !hasOwnClass {
				number := w.stepOf[s.label[step.Action]]
				classes[step] = append(classes[step], number)
				named = append(named, number)
			}
		}
	}
	tests := map[alphabet.Step]string{}
	for step, numbers := range classes {
		slices.Sort(numbers)
		tests[step] = w.step().in(numbers)
	}
	tests[alphabet.Step{}] = always
	if named != nil {
		slices.Sort(named)
		tests[alphabet.Step{}] = "!(" + w.step().in(named) + ")"
	}
	return tests
}

func (w *writer) clauses(clauses [][]alphabet.Fact) string {
	var texts []string
	for _, clause := range clauses {
		var facts []string
		for _, fact := range clause {
			name := w.conditions[fact.Condition]
			if !fact.Holds {
				name = "!" + name
			}
			facts = append(facts, name)
		}
		texts = append(texts, all(facts...))
	}
	return oneOf(texts)
}
