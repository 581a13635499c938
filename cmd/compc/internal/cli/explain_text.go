package cli

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/rivo/uniseg"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
)

// proseWidth is where sentences are wrapped.
const proseWidth = 100

type explanationPrinter struct {
	*terminal.Printer
	// rows bounds the length of each list.
	rows int
}

func (p explanationPrinter) print(task compiler.TaskReport) {
	e := task.Brief(p.rows)
	cut := p.cuts(task.Explanation, e)
	for _, section := range e.Overview.Sections(p.rows) {
		p.heading(section.Title)
		for _, line := range section.Lines {
			p.wrap("  ", "    ", wordsOf(line, ""))
		}
		cut = cut || section.Cut
	}
	if e.Reason != "" {
		p.Printf("\n")
		p.prose("", e.Reason)
	}
	p.remarks(e.Conflict, false, "more requirement")
	p.run(e.Story)
	if len(e.Blame) > 0 {
		p.heading("To blame")
		p.remarks(e.Blame, true, "more place")
	}
	if e.Unmet != nil {
		p.run(e.Unmet.Run)
		p.remarks([]compiler.Remark{e.Unmet.Requirement}, true, "")
	}
	p.run(e.CleanUp)
	p.run(e.Run)
	for _, costs := range e.Costs {
		p.breakdown(costs, "uses", costs.Objective)
	}
	if e.Losses != nil {
		p.breakdown(*e.Losses, "", "probability")
	}
	p.totals(e.Totals)
	if len(e.Improvements) > 0 {
		p.improvements(e.Improvements, task.Totals[0].Name)
	}
	if cut {
		p.Printf("\n%s\n", p.Paint(terminal.Faint, "Long lists are cut; --all shows them whole."))
	}
	if e.Unfinished != "" && task.Stopped == "" {
		p.Printf("\n%s\n", p.Paint(terminal.Caution, "The explanation is not complete: "+stopAdvice[e.Unfinished]+"."))
	}
}

func (p explanationPrinter) cuts(whole, brief *compiler.Explanation) bool {
	return max(len(whole.Conflict), len(whole.Blame)) > p.rows ||
		whole.Story != nil && len(brief.Story.Steps) < len(whole.Story.Steps) ||
		whole.CleanUp != nil && len(brief.CleanUp.Steps) < len(whole.CleanUp.Steps) ||
		whole.Run != nil && len(brief.Run.Steps) < len(whole.Run.Steps) ||
		whole.Costs != nil && len(whole.Costs[0].Shares) > p.rows ||
		whole.Losses != nil && len(whole.Losses.Shares) > p.rows
}

func (p explanationPrinter) heading(title string) {
	p.Printf("\n%s\n", p.Paint(terminal.Strong, title))
}

func (p explanationPrinter) prose(indent, text string) { p.wrap(indent, indent, wordsOf(text, "`")) }

// wordsOf cuts a sentence after each space, but for those in a piece of source, which it puts in quotes.
func wordsOf(sentence, quote string) []string {
	words := []string{""}
	for i, part := range compiler.SplitSentence(sentence) {
		pieces := []string{quote + terminal.Safe(part) + quote}
		if i%2 == 0 {
			pieces = strings.SplitAfter(terminal.Safe(part), " ")
		}
		words[len(words)-1] += pieces[0]
		words = append(words, pieces[1:]...)
	}
	return words
}

// wrap writes a sentence, whose later lines have the second indent.
func (p explanationPrinter) wrap(indent, later string, words []string) {
	line := ""
	for _, word := range words {
		if line != "" && uniseg.StringWidth(indent+line+word) > proseWidth {
			p.Printf("%s%s\n", indent, strings.TrimSuffix(line, " "))
			indent, line = later, ""
		}
		line += word
	}
	p.Printf("%s%s\n", indent, line)
}

func (p explanationPrinter) remarks(list []compiler.Remark, withMessages bool, more string) {
	for _, remark := range list[:min(len(list), p.rows)] {
		message := ""
		if withMessages || remark.Binding != "" || remark.Within != "" {
			message = " " + terminal.Safe(remark.Message)
		}
		p.Printf("  %s%s\n", p.Paint(terminal.Faint, terminal.Place(remark.Span)+":"), message)
		p.Excerpt(remark.Span, terminal.Caution)
	}
	if hidden := len(list) - p.rows; hidden > 0 {
		p.Printf("  %s\n", p.Paint(terminal.Faint, "… "+english.Plural(hidden, more, "")))
	}
}

func (p explanationPrinter) run(run *compiler.Run) {
	if run == nil {
		return
	}
	p.heading(run.Title)
	var rows [][]cell
	for _, step := range run.Steps {
		if step.Skipped > 0 {
			rows = append(rows, []cell{{}, {text: "… " + english.Plural(step.Skipped, "step", ""), style: terminal.Faint}})
		}
		row := []cell{{text: fmt.Sprint(step.Number, "."), right: true}, {text: step.Text}, {}, {text: "cost " + step.Cost.String()}, placeCell(&step.Location)}
		if step.Amounts != "" {
			row[3].text += ", " + step.Amounts
		}
		if step.Probability != "" && step.Probability != "1" {
			row[2].text = "chance " + step.Probability.String()
		}
		if step.Blamed {
			row[1].style, row = terminal.Bad, append(row, cell{text: "← bad outcome", style: terminal.Bad})
		}
		rows = append(rows, row)
	}
	p.table(rows)
	p.prose("  ", run.Ending)
}
