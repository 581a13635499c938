package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"golang.org/x/text/unicode/norm"

	"example.com/compc/cmd/compc/internal/studyview"
	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

func init() {
	register(command{"tradeoff", "Show what more certainty costs, or what one measure costs in another.", 75, func() runner { return new(tradeoffCommand) }})
}

type tradeoffCommand struct {
	Between *string `placeholder:"A,B" help:"Trade these two measures, at the greatest probability."`
	studyFlags
	specFlags
	Exact  bool   `help:"Give values as exact fractions too."`
	Gap    share  `placeholder:"2%" help:"Leave out corners that are within this share of the whole span from the line between two others."`
	Engine string `enum:"auto,full" default:"auto" placeholder:"auto|full" help:"The full engine turns every reduction off."`
	budgetFlags
}

func (*tradeoffCommand) Help() string {
	return `It lists the corners of the best trade between the probability and the first objective, as what success is worth goes from 0 upward. Each corner comes with a clause: put that into the task, in place of its own of that kind, to get that plan. The corners are exact. If a budget runs out, those found so far are kept.

Examples:

	compc tradeoff suppliers.comp
	compc tradeoff suppliers.comp --between cost,time --format csv
	compc tradeoff line.comp --task order --gap 1% --timeout 1m -o trade.svg`
}

func (c *tradeoffCommand) Run(s *session) error {
	if err := c.settleFormat(s); err != nil {
		return err
	}
	program, err := s.load(c.File, &c.setFlag)
	if err != nil {
		return err
	}
	if !s.json {
		s.report.AddDiagnostics(program.Diagnostics...) // For a report that goes to a file.
	}
	task, err := c.oneTask(program)
	if err != nil {
		return err
	}
	between, err := c.measures(s, task)
	if err != nil {
		return err
	}
	if err := c.checkOutput(s, program); err != nil {
		return err
	}
	front, err := c.search(s, task, between)
	if err != nil {
		return err
	}
	err = c.show(s, study{
		table: func(p *terminal.Printer) { studyview.FrontTable(p, front) },
		csv:   func(w io.Writer) error { return studyview.FrontCSV(w, front, c.Exact) },
		svg:   front.SVG,
		report: struct {
			*compiler.Report
			*compiler.Front
		}{s.report, front},
	})
	if outOfBudget(front.Stopped) {
		s.fail(exitBudget)
	}
	if note := frontNote(front); note != "" && !c.JSON && !c.reportOnly() {
		s.notef("%s", note)
	}
	return err
}

// measures reads --between.
func (c *tradeoffCommand) measures(s *session, task *model.Task) (between [2]string, err error) {
	if c.Between == nil {
		return between, nil
	}
	names, known := strings.Split(norm.NFC.String(*c.Between), ","), task.Measures()
	if len(names) != len(between) || strings.TrimSpace(names[0]) == strings.TrimSpace(names[1]) {
		return between, usagef("--between takes two different measures, as in --between cost,time")
	}
	for i, name := range names {
		name = strings.TrimSpace(name)
		at := slices.IndexFunc(known, func(measure string) bool { return measure == name || lang.Quote(measure) == name })
		if at < 0 {
			help := cmp.Or(suggestion(name, known), "; they have "+strings.Join(known, ", "))
			return between, usagef("--between: the task's services have no measure %s%s", lang.Quote(name), help)
		}
		between[i] = known[at]
	}
	if task.Worth != nil {
		c.warn(s, diag.Diagnostic{
			Severity: diag.Warning, Code: "worth-set-aside", Span: task.Worth.Span,
			Message: "--between is at the greatest probability, so this clause is set aside; take it out to get a corner's plan",
		})
	}
	return between, nil
}

func (c *tradeoffCommand) search(s *session, task *model.Task, between [2]string) (*compiler.Front, error) {
	b := c.start(s)
	defer b.release()
	name := lang.Quote(task.Name)
	line := s.log.Progress(name)
	defer line.Stop()
	return compiler.Tradeoff(b.ctx, task, compiler.TradeoffOptions{
		Options: compiler.Options{Exact: c.Exact, Full: c.Engine == "full", Gap: float64(c.Gap), MaxMemory: b.tables},
		Between: between,
		Found:   func(corners int) { line.Set(fmt.Sprintf("%s: %s so far", name, english.Plural(corners, "corner", ""))) },
	})
}

func frontNote(front *compiler.Front) string {
	switch {
	case front.Stopped == compiler.StoppedByGap:
		return "Corners that are within --gap of the line between two of these are left out."
	case front.Stopped != "":
		return fmt.Sprintf("Stopped with %s, and others may be missing: %s.", english.Plural(len(front.Points), "corner", ""), stopAdvice[front.Stopped])
	case len(front.Points) == 0:
		return "The task is impossible, so there is nothing to trade; compc explain tells why."
	case len(front.Points) == 1:
		return "One plan is best in both, so there is nothing to trade."
	}
	return ""
}
