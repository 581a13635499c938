package feature

import (
	"context"
	"fmt"
	"strings"

	"example.com/compc/lang"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/results"
)

// A TaskReport is what a hover tells of a task.
type TaskReport struct {
	results.Status
	Steps   results.Steps
	Reasons *results.Reasons
	// These tell what is still being worked out.
	StepsPending, ReasonsPending bool
}

// describeTask adds a task's result, what it means, why it is no better, and how its orchestrator begins.
func describeTask(ctx context.Context, page *markup.Page, task results.Task, solver Solver) {
	report, shown := solver.Report(ctx, task)
	if !shown {
		return
	}
	page.Text(report.Label())
	page.Text(strings.Join(explanation(report.Status), " "))
	if report.ReasonsPending {
		page.Text("The reasons are being worked out.")
	} else if report.Reasons != nil {
		describeReasons(page, report.Reasons)
	}
	switch {
	case report.StepsPending:
		page.Text("The first steps are being worked out.")
	case len(report.Steps) > 0:
		page.Text("First steps:")
		page.Lines(stepLines(report.Steps))
	case report.Steps != nil:
		page.Text("It succeeds before any step.")
	}
}

func stepLines(steps results.Steps) (lines []string) {
	for i, step := range steps {
		var outcomes []string
		for _, outcome := range step.Outcomes {
			next := outcome.End
			if outcome.Step > 0 {
				next = fmt.Sprint(outcome.Step)
			} else if next == "" {
				next = "…"
			}
			if len(step.Outcomes) > 1 {
				next += " if " + lang.Quote(outcome.State)
			}
			outcomes = append(outcomes, next)
		}
		if step.More {
			outcomes = append(outcomes, "…")
		}
		lines = append(lines, fmt.Sprintf("%d. %s: %s, then %s", i+1, step.Service, lang.Quote(step.Action), strings.Join(outcomes, " or ")))
	}
	return lines
}
