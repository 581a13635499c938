package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/cmd/compc/internal/studyview"
	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
)

func init() {
	register(command{"sweep", "Solve over ranges of constants, and show where the verdict or the plan changes.", 70, func() runner { return new(sweepCommand) }})
}

type sweepCommand struct {
	studyFlags
	ValuesOnly bool `help:"Build no plans, and so mark no change of plan."`
	specFlags
	solverFlags
}

func (*sweepCommand) Help() string {
	return `Each --set NAME=FROM:TO:STEP gives a constant a range, in exact steps, and --set NAME=A,B,C a list. Several of them make a grid, and --set NAME=VALUE fixes a constant beside them. A plot takes one range or two.

Examples:

	compc sweep garden.comp --set risk=0%:100%:10%
	compc sweep retry.comp --set signal=0.1,0.2,0.5 --format csv
	compc sweep line.comp --set risk=0:0.5:0.05 --set price=1:20:1 -o map.svg`
}

func (c *sweepCommand) Run(s *session) error {
	fixed, axes, err := c.ranges()
	if err != nil {
		return err
	}
	if err := c.settleFormat(s); err != nil {
		return err
	}
	if c.Format == "svg" && len(axes) > 2 {
		return usagef("a plot takes one range or two, not %d; fix the others with --set NAME=VALUE, or use --format csv", len(axes))
	}
	for _, axis := range axes {
		if axis.Warning != "" {
			c.warn(s, diag.Diagnostic{Severity: diag.Warning, Code: "short-range", Message: "--set " + axis.Name + ": " + axis.Warning})
		}
	}
	name, content, err := s.read(c.File, lang.Read)
	if err != nil {
		return err
	}
	sweep, err := compiler.NewSweep(name, content, compiler.LoadOptions{Set: fixed}, axes)
	if err != nil {
		return usagef("cannot combine the ranges: %w", err)
	}
	sweep.ValuesOnly, sweep.After = c.ValuesOnly, &c.history
	b := c.start(s)
	defer b.release()
	tasks, err := c.check(s, sweep.Program(b.ctx))
	if err != nil {
		return err
	}
	if err := sweep.CheckHistory(b.ctx, tasks); err != nil {
		return c.journal.place(err)
	}
	line := s.log.Progress("sweeping")
	results := studyview.Results{Axes: axes, Points: sweep.Solve(b.ctx, tasks, c.options(b), func(done, total int) {
		line.Set(fmt.Sprintf("sweeping: %s of %s points", commas(done), commas(total)))
	})}
	line.Stop()
	err = c.show(s, study{
		table: func(p *terminal.Printer) {
			results.Table(p, func(verdict string) terminal.Style { return verdictLooks[verdict].style })
		},
		csv:    func(w io.Writer) error { return results.CSV(w, c.Exact) },
		svg:    func() []byte { return compiler.PlotSweep(axes, results.Points) },
		report: s.reportWith(results.Points),
	})
	c.tellTrouble(s, results)
	return err
}

// ranges divides the --set flags into fixed values and ranges.
func (c *sweepCommand) ranges() (fixed map[string]string, axes []compiler.Axis, err error) {
	fixed, err = c.overrides()
	if err != nil {
		return nil, nil, err
	}
	var names []string
	for _, assignment := range c.Set {
		at := strings.LastIndex(assignment, "=")
		name, text := strings.TrimSpace(assignment[:at]), assignment[at+1:]
		names = append(names, name)
		if !compiler.IsAxis(text) {
			continue
		}
		axis, err := compiler.ParseAxis(name, text)
		if err != nil {
			return nil, nil, usagef("--set %s: %w", assignment, err)
		}
		axes = append(axes, axis)
		delete(fixed, name)
	}
	for _, axis := range axes {
		if len(slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !sameConstant(name, axis.Name) })) > 1 {
			return nil, nil, usagef("%s has a range, so it cannot be set a second time", axis.Name)
		}
	}
	if len(axes) == 0 {
		return nil, nil, usagef("give a constant a range with --set NAME=FROM:TO:STEP, such as risk=0:1:0.1, or a list, such as risk=1%%,2%%,5%%")
	}
	return fixed, axes, nil
}

// sameConstant compares names, either of which may be in quotes.
func sameConstant(a, b string) bool {
	a, b = norm.NFC.String(a), norm.NFC.String(b)
	quotes := func(plain, quoted string) bool { return quoted == `"`+plain+`"` || quoted == lang.Quote(plain) }
	return a == b || quotes(a, b) || quotes(b, a)
}

// check reports on the specification, and returns the names of the tasks to solve.
func (c *sweepCommand) check(s *session, program *compiler.Program) ([]string, error) {
	c.warn(s, program.Diagnostics...)
	if slices.ContainsFunc(program.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == "bad-override" }) {
		s.fail(exitUsage)
	}
	if diag.HasErrors(program.Diagnostics) {
		return nil, errReported
	}
	tasks, err := c.chosen(program)
	if err != nil {
		return nil, err
	}
	if len(tasks) == 0 {
		return nil, errors.New("the file declares no task")
	}
	var names []string
	for _, task := range tasks {
		names = append(names, task.Name)
	}
	return names, c.checkOutput(s, program)
}

// tellTrouble counts the points that have no answer, as a plot or a long table could hide them.
func (c *sweepCommand) tellTrouble(s *session, results studyview.Results) {
	var invalid, stopped []*compiler.SweepPoint
	for i := range results.Points {
		if p := &results.Points[i]; len(p.Errors) > 0 {
			invalid = append(invalid, p)
		} else if outOfBudget(p.Stopped) {
			stopped = append(stopped, p)
		}
	}
	total := commas(len(results.Points))
	if len(invalid) > 0 {
		s.fail(exitFailed)
		s.notef("The specification is invalid at %s of %s points, first at %s: %s",
			commas(len(invalid)), total, invalid[0].Place(results.Axes), invalid[0].Errors[0].Message)
	}
	if len(stopped) > 0 {
		s.fail(exitBudget)
		s.notef("Unfinished at %s of %s points: %s.", commas(len(stopped)), total, stopAdvice[stopped[0].Stopped])
	}
}
