package property

import (
	"fmt"
	"slices"
	"strings"

	"example.com/compc/lang/model"
)

var spellings = map[model.Op]string{
	model.True: "true", model.False: "false", model.Last: "last",
	model.Not: "!", model.Next: "X ", model.WeakNext: "WX ", model.Eventually: "F ", model.Always: "G ",
	model.And: "&", model.Or: "|", model.Implies: "->", model.Iff: "<->",
	model.Until: "U", model.WeakUntil: "W", model.Release: "R",
}

func formulaText(f *model.Formula) string {
	switch {
	case f.Op == model.Action:
		return f.Name
	case f.Op == model.ActionBy:
		return f.Service + "." + f.Name
	case f.Op == model.InState:
		return fmt.Sprintf("(%s is %s)", f.Service, f.Name)
	case f.Op == model.InRange && f.Low == f.High:
		return fmt.Sprintf("(%s.%s == %d)", f.Service, f.Name, f.Low)
	case f.Op == model.InRange:
		return fmt.Sprintf("(%[1]s.%[2]s >= %[3]d & %[1]s.%[2]s < %[4]d)", f.Service, f.Name, f.Low, f.High+1)
	case f.Op == model.AtLeast:
		return fmt.Sprintf("at_least(%d, %s)", f.Count, formulaText(f.Left))
	case f.Op == model.Buffer:
		return fmt.Sprintf("buffer(%d, %s, %s)", f.Count, formulaText(f.Left), formulaText(f.Right))
	case f.Right != nil:
		return fmt.Sprintf("(%s %s %s)", formulaText(f.Left), spellings[f.Op], formulaText(f.Right))
	case f.Left != nil:
		return spellings[f.Op] + formulaText(f.Left)
	}
	return spellings[f.Op]
}

func transitionText(service *model.Service, from model.State, t model.Transition) string {
	text := t.Action
	for i, variable := range service.Variables {
		text += fmt.Sprintf(" %s %s == %d", [...]string{"when", "&"}[min(i, 1)], variable.Name, from.Values[i])
	}
	var outcomes []string
	for _, outcome := range t.Outcomes {
		text := service.Describe(outcome.Target)
		if len(t.Outcomes) > 1 && outcome.Probability != nil {
			text += ": " + outcome.Probability.RatString()
		}
		outcomes = append(outcomes, text)
	}
	text += fmt.Sprintf(" -> %s cost %s", strings.Join(outcomes, " | "), t.Cost.RatString())
	for _, amount := range t.Amounts {
		text += fmt.Sprintf(", %s %s", amount.Measure, amount.Value.RatString())
	}
	return text
}

func serviceLines(service *model.Service) []string {
	lines, initial := []string{"service " + service.Name + " {"}, service.States[service.Initial]
	for i, variable := range service.Variables {
		lines = append(lines, fmt.Sprintf("  var %s: %d..%d = %d", variable.Name, variable.Low, variable.High, initial.Values[i]))
	}
	for i, state := range service.States {
		namesake := func(other model.State) bool { return other.Name == state.Name }
		if slices.ContainsFunc(service.States[:i], namesake) {
			continue
		}
		head := "state " + state.Name
		if state.Final {
			head = "final " + head
		}
		if namesake(initial) {
			head = "initial " + head
		}
		var transitions []string
		for _, from := range service.States {
			for k := 0; namesake(from) && k < len(from.Transitions); k++ {
				transitions = append(transitions, transitionText(service, from, from.Transitions[k]))
			}
		}
		lines = append(lines, fmt.Sprintf("  %s { %s }", head, strings.Join(transitions, "  ")))
	}
	return append(lines, "}")
}

func clauseLines(task *model.Task) (lines []string) {
	if len(task.Ignored) > 0 {
		lines = append(lines, "  ignore "+strings.Join(task.Ignored, ", "))
	}
	for _, r := range task.Requirements {
		lines = append(lines, map[bool]string{false: "  require ", true: "  ensure "}[r.Ensured]+formulaText(r.Formula))
	}
	var objectives []string
	for _, objective := range task.Minimize {
		objectives = append(objectives, objective.Name)
	}
	if objectives != nil {
		lines = append(lines, "  minimize "+strings.Join(objectives, ", "))
	}
	for _, limit := range task.Limits {
		lines = append(lines, fmt.Sprintf("  limit %s <= %s", limit.Objective.Name, limit.Bound.RatString()))
	}
	if task.Worth != nil {
		lines = append(lines, "  worth "+task.Worth.Value.RatString())
	}
	if task.Start != nil {
		lines = append(lines, startText(task))
	}
	return lines
}

// sourceOf writes a task as a .comp file, in which its start is only a comment.
func sourceOf(task *model.Task) string {
	var lines, names []string
	for _, service := range task.Services {
		names, lines = append(names, service.Name), append(lines, serviceLines(service)...)
	}
	// An action must be offered somewhere, and a measure too, if only outside the community.
	measures := ""
	if task.Minimize != nil || task.Limits != nil {
		measures = " cost 1, time 1, waste 1"
	}
	lines = append(lines, "service elsewhere { initial final state s { "+strings.Join(slices.Concat(jobs, chores), " -> s  ")+" -> s"+measures+" } }")
	lines = append(lines, fmt.Sprintf("task %s using %s {", task.Name, strings.Join(names, ", ")))
	return strings.Join(slices.Concat(lines, clauseLines(task), []string{"}\n"}), "\n")
}
