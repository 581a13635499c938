package feature

import (
	"context"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/results"
)

// maxHoverBlame bounds the culprits that a hover names.
const maxHoverBlame = 4

// A TaskReport is what a hover tells of a task.
type TaskReport struct {
	results.Status
	// Explanation may be nil. Pending tells that it is still being worked out.
	Explanation *results.Explanation
	Pending     bool
}

// describeTask adds a task's result, what it means, a summary of its plan, and why it is no better.
func describeTask(ctx context.Context, page *markup.Page, task results.Task, solver Solver) {
	report, shown := solver.Report(ctx, task)
	if !shown {
		return
	}
	e, answer := report.Explanation, report.Answer
	if e != nil && !e.Answer.OutOfBudget() {
		answer = e.Answer
	}
	if answer == nil {
		page.Text(report.Label())
	} else {
		page.Text(report.Answer.Summary())
		page.Sentence(strings.Join(describeAnswer(answer), " "))
	}
	if report.Pending {
		page.Text("The explanation is being worked out.")
	}
	if e == nil {
		return
	}
	for _, section := range e.Summary {
		page.Heading(section.Title)
		page.List(section.Lines)
	}
	if e.Reason != "" {
		describeReason(page, e)
	}
	describeRun(page, e.Unmet)
}

// describeReason adds the conflict, the story and what is to blame.
func describeReason(page *markup.Page, e *results.Explanation) {
	page.Sentence(e.Reason)
	var conflict []string
	for _, remark := range e.Conflict {
		switch {
		case remark.Span.File == nil:
			conflict = append(conflict, "// "+remark.Message)
		case remark.Binding != "":
			conflict = append(conflict, remark.Span.Text()+" // "+remark.Binding)
		default:
			conflict = append(conflict, remark.Span.Text())
		}
	}
	if len(conflict) > 0 {
		page.Code(strings.Join(conflict, "\n"))
	}
	describeRun(page, e.Story)
	for _, remark := range e.Blame[:min(len(e.Blame), maxHoverBlame)] {
		page.Sentence(remark.Message + ".")
	}
	if len(e.Blame) > maxHoverBlame {
		page.Sentence("More is to blame, which `compc explain` lists.")
	}
}

func describeRun(page *markup.Page, run *compiler.Run) {
	if run == nil {
		return
	}
	page.Heading(run.Title)
	page.Lines(storyLines(run))
	page.Sentence(run.Ending)
}

func storyLines(story *compiler.Run) (lines []string) {
	for _, step := range story.Steps {
		if step.Skipped > 0 {
			lines = append(lines, "… "+english.Plural(step.Skipped, "step", ""))
		}
		line := fmt.Sprintf("%d. %s", step.Number, step.Text)
		if step.Probability != "" && step.Probability != "1" {
			line += fmt.Sprintf(" (chance %s)", step.Probability)
		}
		if step.Blamed {
			line += " ← bad outcome"
		}
		lines = append(lines, line)
	}
	return lines
}
