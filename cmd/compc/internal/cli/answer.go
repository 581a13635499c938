package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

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
}

// watch shows the progress of solving a task. Call the result before printing anything else.
func (s *session) watch(task *model.Task, options *compiler.Options) (stop func()) {
	name := lang.Quote(task.Name)
	line := s.log.Progress(name)
	options.Progress = func(p compiler.Progress) {
		text := fmt.Sprintf("%s: %s · %s states", name, p.Phase, humanize.Comma(int64(p.States)))
		if known := strings.TrimPrefix(p.Proven.Summary(), model.Unknown.String()); known != "" {
			text += " · " + strings.TrimLeft(known, " ·")
		}
		line.Set(text)
	}
	return line.Stop
}

// answer adds a task to the report, or prints it, and counts unfinished work as a spent budget.
func (s *session) answer(p *terminal.Printer, task compiler.TaskReport) {
	if task.Stopped != "" {
		s.fail(exitBudget)
	}
	s.report.Tasks = append(s.report.Tasks, task)
	if s.json {
		return
	}
	if len(s.report.Tasks) > 1 {
		p.Printf("\n")
	}
	look, verdict := verdictLooks[task.Verdict], task.Verdict
	if task.LowerBound && (verdict == model.Possible.String() || verdict == model.AlmostSure.String()) {
		verdict, look.meaning = "at least "+verdict, "a better verdict is not ruled out"
	}
	p.Printf("%s %s %s\n", p.Paint(terminal.Strong, lang.Quote(task.Name)+":"), p.Paint(look.style, verdict),
		p.Paint(terminal.Faint, "— "+look.meaning))
	printValues(p, task)
	if task.LowerBound {
		printRow(p, "lower bound", "these are the NFA's results; the default automaton may do better")
	}
	if task.Stopped != "" {
		printRow(p, "stopped", p.Paint(terminal.Caution, stopAdvice[task.Stopped]))
	}
	printExpectations(p, task.Expectations)
	printStats(p, task.Stats)
}

// printRow writes a line under a task's heading. The text must be safe.
func printRow(p *terminal.Printer, label, text string) { p.Printf("  %-16s %s\n", label, text) }

func printValues(p *terminal.Printer, task compiler.TaskReport) {
	exact, bounds := cmp.Or(task.Exact, &compiler.Values[string]{}), cmp.Or(task.Bounds, &compiler.BoundsReport{})
	if bounds.Verdict.Low != bounds.Verdict.High {
		printRow(p, "verdict", "from "+bounds.Verdict.Low+" to "+bounds.Verdict.High)
	}
	condition := ""
	if task.ExpectedCost != nil && (task.Probability == nil || *task.Probability != "1") {
		condition = " " + p.Paint(terminal.Faint, "given success")
	}
	for _, row := range []struct{ label, text, suffix string }{
		{"probability", valueText(p, task.Probability, exact.Probability, bounds.Probability), ""},
		{"expected cost", valueText(p, task.ExpectedCost, exact.ExpectedCost, bounds.ExpectedCost), condition},
		{"worst-case cost", valueText(p, task.WorstCaseCost, exact.WorstCaseCost, bounds.WorstCaseCost), ""},
	} {
		if row.text != "" {
			printRow(p, row.label, row.text+row.suffix)
		}
	}
}

// valueText returns a value, or its bounds, or nothing if the task lacks it.
func valueText(p *terminal.Printer, value *json.Number, exact *string, bounds *compiler.Range[json.Number]) string {
	switch {
	case value != nil && exact != nil && *exact != value.String():
		return p.Paint(terminal.Strong, *exact) + " (" + value.String() + ")"
	case value != nil:
		return p.Paint(terminal.Strong, value.String())
	case bounds == nil:
		return ""
	case bounds.High != "":
		return fmt.Sprintf("between %s and %s", bounds.Low, bounds.High)
	case bounds.Low != "0":
		return fmt.Sprintf("at least %s", bounds.Low)
	default:
		return "unknown"
	}
}

func printExpectations(p *terminal.Printer, clauses []compiler.ExpectationReport) {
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
		printRow(p, "expectations", strings.Join(parts, ", "))
	}
}

func printStats(p *terminal.Printer, stats *compiler.StatsReport) {
	if stats == nil {
		return
	}
	printRow(p, "rules fired", cmp.Or(strings.Join(stats.Rules, ", "), "none"))
	printRow(p, "states touched", humanize.Comma(int64(stats.States)))
	label := "time"
	for _, phase := range stats.Phases {
		printRow(p, label, fmt.Sprintf("%9.2f ms  %s", phase.Seconds*1000, phase.Name))
		label = ""
	}
}
