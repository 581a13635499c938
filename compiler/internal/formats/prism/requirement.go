package prism

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

const (
	// maxStates bounds one requirement's automaton.
	maxStates = 1 << 18
	// blocked is the target of an action that breaks a requirement for good.
	blocked = -1
)

// A requirement is a module that holds a conjunct's minimal automaton.
type requirement struct {
	module, text string
	at           variable
	accepting    []bool
	// targets has, for each action that changes or is blocked in some state, its target by state.
	targets map[string][]int
}

func requirementsOf(ctx context.Context, task *model.Task, actions []string, maxMemory int64) ([]*requirement, error) {
	var requirements []*requirement
	for i, conjunct := range task.Requirements {
		a, err := solver.AutomatonOf(ctx, []*model.Formula{conjunct.Formula}, actions, maxStates, maxMemory)
		if err != nil {
			return nil, err
		}
		r := &requirement{
			module: fmt.Sprintf("requirement_%d", i+1),
			text:   excerpt(conjunct.Span.Text()),
			at:     variable{fmt.Sprintf("q%d", i+1), len(a.States)},
		}
		if a.Cut {
			return nil, fmt.Errorf("the automaton of the requirement %s has more than %d states, too many to export", r.text, maxStates)
		}
		r.tabulate(a, actions)
		requirements = append(requirements, r)
	}
	return requirements, nil
}

func (r *requirement) tabulate(a *solver.Automaton, actions []string) {
	r.targets = make(map[string][]int, len(actions))
	for _, action := range actions {
		r.targets[action] = slices.Repeat([]int{blocked}, len(a.States))
	}
	unchanged := make([]int, len(a.States))
	for i, state := range a.States {
		unchanged[i], r.accepting = i, append(r.accepting, state.Accepting)
		for _, edge := range state.Edges {
			for _, action := range edge.Actions {
				r.targets[action][i] = edge.Target
			}
		}
	}
	noticed := map[string][]int{}
	for action, targets := range r.targets {
		if !slices.Equal(targets, unchanged) {
			noticed[action] = targets
		}
	}
	r.targets = noticed
}

func (r *requirement) accepts() string {
	return r.at.where(func(i int) bool { return r.accepting[i] })
}

func (r *requirement) alwaysBlocks(action string) bool {
	targets, noticed := r.targets[action]
	return noticed && slices.Max(targets) == blocked
}

// blocksWhenMet reports whether the action is blocked in every accepting state.
func (r *requirement) blocksWhenMet(action string) bool {
	targets, noticed := r.targets[action]
	for i, target := range targets {
		if r.accepting[i] && target != blocked {
			return false
		}
	}
	return noticed
}

func (w *writer) requirement(r *requirement) {
	w.printf("\n// require %s\nmodule %s\n", r.text, r.module)
	if r.at.size > 1 {
		w.printf("  %s : [0..%d] init 0;\n", r.at.name, r.at.size-1)
	}
	for _, action := range w.actions {
		if targets, noticed := r.targets[action]; noticed {
			commands := r.commands(targets)
			for _, label := range w.labels[action] {
				for _, command := range commands {
					w.printf("  [%s] %s;\n", label, command)
				}
			}
		}
	}
	w.printf("endmodule\n")
}

// commands returns one action's guards and updates. States share a command if they have the same
// target or, where that makes fewer commands, as in a counter, if they move the same distance.
func (r *requirement) commands(targets []int) []string {
	byTarget, byDistance := map[int][]int{}, map[int][]int{}
	for from, to := range targets {
		if to != blocked {
			byTarget[to] = append(byTarget[to], from)
			byDistance[to-from] = append(byDistance[to-from], from)
		}
	}
	if len(byTarget) == 0 {
		// A module holds a label back only if it has a command for it.
		return []string{never + " -> true"}
	}
	groups, relative := byTarget, len(byDistance) < len(byTarget)
	if relative {
		groups = byDistance
	}
	var commands []string
	for _, states := range slices.SortedFunc(maps.Values(groups), slices.Compare) {
		from, to := states[0], targets[states[0]]
		var update string
		switch {
		case len(states) == 1 || relative && from == to:
			update = r.at.set(from, to)
		case relative:
			update = fmt.Sprintf("(%s'=%[1]s%+d)", r.at.name, to-from)
		default:
			update = r.at.set(blocked, to)
		}
		commands = append(commands, r.at.in(states)+" -> "+update)
	}
	return commands
}

// excerpt returns the start of some source text, fit for a line comment.
func excerpt(text string) string {
	const maxLength = 80
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > maxLength {
		return ascii(string(runes[:maxLength])) + " ..."
	}
	return ascii(string(runes))
}
