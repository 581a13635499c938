package feature

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/results"
)

// maxHoverBlame bounds the culprits that a hover names.
const maxHoverBlame = 4

// describeReasons adds the conflict, the story and what is to blame.
func describeReasons(page *markup.Page, reasons *results.Reasons) {
	page.Sentence(reasons.Reason)
	var conflict []string
	for _, note := range reasons.Conflict {
		conflict = append(conflict, cmp.Or(note.Span.Text(), "// "+note.Message))
	}
	if len(conflict) > 0 {
		page.Code(strings.Join(conflict, "\n"))
	}
	if story := reasons.Story; story != nil {
		page.Text(story.Title + ":")
		page.Lines(storyLines(story))
		page.Sentence(story.Ending)
	}
	for _, note := range reasons.Blame[:min(len(reasons.Blame), maxHoverBlame)] {
		page.Sentence(note.Message + ".")
	}
	if len(reasons.Blame) > maxHoverBlame {
		page.Sentence("More is to blame, which `compc explain` lists.")
	}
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
