package cli

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/rivo/uniseg"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// verdictLooks gives each verdict's style and its meaning in plain words.
var verdictLooks = map[string]struct {
	style   terminal.Style
	meaning string
}{
	model.Realizable.String(): {terminal.Good, "success can be guaranteed, whatever the outcomes"},
	model.AlmostSure.String(): {terminal.Info, "success comes unless an outcome is withheld for ever"},
	model.Possible.String():   {terminal.Caution, "some runs succeed, but bad outcomes can prevent it"},
	model.Impossible.String(): {terminal.Bad, "no run succeeds"},
	model.Unknown.String():    {terminal.Caution, "not proven within the budget"},
}

var stopAdvice = map[string]string{
	compiler.StoppedByTime:      "the time ran out; raise --timeout to go on",
	compiler.StoppedByMemory:    "the memory ran out; raise --max-memory to go on",
	compiler.StoppedByInterrupt: "interrupted",
	compiler.StoppedByGap:       "the plan is as near the best as --gap asks",
}

// outOfBudget reads the "stopped" of a report. Reaching --gap is an answer like any other.
func outOfBudget(stopped string) bool { return stopped != "" && stopped != compiler.StoppedByGap }

// watch shows the progress of solving a task. Call the result before printing anything else.
func (s *session) watch(task *model.Task, options *compiler.Options) (stop func()) {
	name := lang.Quote(task.Name)
	line := s.log.Progress(name)
	options.Progress = func(p compiler.Progress) { line.Set(progressText(name, p)) }
	return line.Stop
}

// progressText starts with the gap and what is proven, since a narrow terminal cuts off the end.
func progressText(task string, p compiler.Progress) string {
	known := strings.TrimLeft(strings.TrimPrefix(p.Proven.Summary(), model.Unknown.String()), " ·")
	if before, gap, found := strings.Cut(known, " · gap "); found {
		known = "gap " + gap + " · " + before
	}
	if known != "" {
		known += " · "
	}
	return fmt.Sprintf("%s: %s%s · %s states", task, known, p.Phase, humanize.Comma(int64(p.States)))
}

// answer adds a task to the report, or prints it, and counts unfinished work as a spent budget.
func (s *session) answer(p *terminal.Printer, task compiler.TaskReport) {
	if outOfBudget(task.Stopped) {
		s.fail(exitBudget)
	}
	s.report.Tasks = append(s.report.Tasks, task)
	if s.json {
		return
	}
	if len(s.report.Tasks) > 1 {
		p.Printf("\n")
	}
	printAnswer(p, task)
}

func printAnswer(p *terminal.Printer, task compiler.TaskReport) {
	look, verdict := verdictLooks[task.Verdict], task.Verdict
	if task.LowerBound && (verdict == model.Possible.String() || verdict == model.AlmostSure.String()) {
		verdict, look.meaning = "at least "+verdict, "a better verdict is not ruled out"
	}
	if task.Retries {
		look.meaning = "success can be guaranteed, though not by the cheapest plan"
	}
	p.Printf("%s %s %s\n", p.Paint(terminal.Strong, lang.Quote(task.Name)+":"), p.Paint(look.style, verdict),
		p.Paint(terminal.Faint, "— "+look.meaning))
	rows := rowsOf(p, task)
	printValues(rows, task)
	if task.LowerBound {
		rows.row("lower bound", "these are the NFA's results; the default automaton may do better")
	}
	for _, remark := range task.Remarks {
		rows.row("note", p.Paint(terminal.Caution, remark))
	}
	printStop(rows, task)
	printExpectations(rows, task.Expectations)
	printStats(rows, task.Stats)
}

// A rowPrinter writes the lines under a task's heading, with their texts in one column.
type rowPrinter struct {
	*terminal.Printer
	labelWidth int
}

// rowsOf leaves room for the longest of a task's objectives.
func rowsOf(p *terminal.Printer, task compiler.TaskReport) rowPrinter {
	const usualWidth = 16
	rows := rowPrinter{p, usualWidth}
	for _, row := range valueRows(task) {
		// With one space only, a value would read as part of the objective's sum.
		if width := uniseg.StringWidth(terminal.Safe(row.label)); width > usualWidth && (row.value != nil || row.bounds != nil) {
			rows.labelWidth = max(rows.labelWidth, width+1)
		}
	}
	return rows
}

// row takes a label and a text that are safe.
func (p rowPrinter) row(label, text string) {
	p.Printf("  %s%*s %s\n", label, p.labelWidth-uniseg.StringWidth(label), "", text)
}

// printStop tells how near the plan is, why the work ended early, and what would help.
func printStop(p rowPrinter, task compiler.TaskReport) {
	if task.Plan != nil {
		printPlan(p, task)
	}
	advice := stopAdvice[task.Stopped]
	switch {
	case task.Stopped == "":
	case !outOfBudget(task.Stopped):
		p.row("stopped", advice)
	case task.Growth != "":
		reason, _, _ := strings.Cut(advice, ";")
		p.row("stopped", p.Paint(terminal.Caution, reason))
		p.row("what grew", terminal.Safe(task.Growth))
	default:
		p.row("stopped", p.Paint(terminal.Caution, advice))
	}
}

func printExpectations(p rowPrinter, clauses []compiler.ExpectationReport) {
	counts := map[string]int{}
	for _, clause := range clauses {
		counts[clause.Result]++
	}
	var parts []string
	for _, kind := range []struct {
		decision compiler.Decision
		word     string
		style    terminal.Style
	}{
		{compiler.Holds, "met", terminal.Good},
		{compiler.Fails, "failed", terminal.Bad},
		{compiler.Undecided, "undecided", terminal.Caution},
	} {
		if n := counts[kind.decision.String()]; n > 0 {
			parts = append(parts, p.Paint(kind.style, fmt.Sprintf("%d %s", n, kind.word)))
		}
	}
	if len(parts) > 0 {
		p.row("expectations", strings.Join(parts, ", "))
	}
}

func printStats(p rowPrinter, stats *compiler.StatsReport) {
	if stats == nil {
		return
	}
	p.row("rules fired", cmp.Or(strings.Join(stats.Rules, ", "), "none"))
	p.row("states touched", humanize.Comma(int64(stats.States)))
	label := "time"
	for _, phase := range stats.Phases {
		p.row(label, fmt.Sprintf("%9.2f ms  %s", phase.Seconds*1000, phase.Name))
		label = ""
	}
}
