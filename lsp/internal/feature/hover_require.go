package feature

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"example.com/compc/lang"
	"example.com/compc/lang/model"
	"example.com/compc/lsp/internal/markup"
)

// maxRuns bounds the runs of equal steps that a hover shows of a trace.
const maxRuns = 30

// describeRequire adds a clause's grouping, and a shortest trace that meets it and that breaks it.
func (v *View) describeRequire(ctx context.Context, page *markup.Page, require lang.Require, solver Solver) {
	keyword := "require"
	if strings.HasPrefix(require.Span.Text(), "ensure") {
		keyword = "ensure"
	}
	page.Code(keyword + " " + require.Grouped)
	if require.Formula == nil {
		return
	}
	actions := v.alphabet(require.Task)
	example := func(f *model.Formula) string {
		switch trace, found, err := solver.ShortestTrace(ctx, f, actions); {
		case err != nil:
			return "unknown (too costly to find here)"
		case !found:
			return "there is none"
		default:
			for i, step := range trace {
				// The other entries, such as "ann.check", are spelled already.
				if slices.Contains(actions, step) {
					trace[i] = lang.Quote(step)
				}
			}
			return traceText(trace)
		}
	}
	page.Lines([]string{
		"Shortest trace that meets it:  " + example(require.Formula),
		"Shortest trace that breaks it: " + example(&model.Formula{Op: model.Not, Left: require.Formula}),
	})
}

// alphabet returns the actions that a task's traces can have or, while it has errors, all actions.
func (v *View) alphabet(symbol *lang.Symbol) (actions []string) {
	i := slices.IndexFunc(v.Spec.Tasks, func(task *model.Task) bool { return symbol != nil && task.Span == symbol.NameSpan })
	if i < 0 {
		for _, action := range v.Actions() {
			actions = append(actions, action.Name)
		}
		return actions
	}
	seen := map[string]bool{}
	for _, action := range v.Spec.Tasks[i].Ignored {
		seen[action] = true
	}
	for _, service := range v.Spec.Tasks[i].Services {
		for _, state := range service.States {
			for _, t := range state.Transitions {
				if !seen[t.Action] {
					seen[t.Action] = true
					actions = append(actions, t.Action)
				}
			}
		}
	}
	return actions
}

func traceText(trace []string) string {
	if len(trace) == 0 {
		return "(the empty trace)"
	}
	var runs []string
	for rest := trace; len(rest) > 0; {
		if len(runs) == maxRuns {
			runs = append(runs, fmt.Sprintf("… (%d steps in all)", len(trace)))
			break
		}
		n := 1
		for n < len(rest) && rest[n] == rest[0] {
			n++
		}
		if n > 3 {
			runs = append(runs, fmt.Sprintf("%s × %d", rest[0], n))
		} else {
			runs, n = append(runs, rest[0]), 1
		}
		rest = rest[n:]
	}
	return strings.Join(runs, ", ")
}
