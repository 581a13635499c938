package cli

import (
	"fmt"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

func init() {
	register(command{"build", "Write a task's optimal orchestrator.", 30, func() runner { return new(buildCommand) }})
}

type buildCommand struct {
	Output string `short:"o" required:"" placeholder:"OUT" help:"The file to write, or - for standard output."`
	Emit   string `enum:"json" default:"json" placeholder:"json" help:"The form of the output."`
	specFlags
	jsonFlag
	solverFlags
	statsFlag
}

func (*buildCommand) Help() string {
	return `The output is replaced atomically. If a budget runs out, it is the best orchestrator found so far, marked "proven_optimal": false.

Examples:

	compc build garden.comp -o tend.json
	compc build retry.comp --task by_radio -o -
	compc build garden.comp --worst-case -o cautious.json`
}

func (c *buildCommand) Run(s *session) error {
	program, err := s.load(c.File, &c.setFlag)
	if err != nil {
		return err
	}
	task, err := c.oneTask(program)
	if err != nil {
		return err
	}
	if err := s.checkOutput(c.Output, program); err != nil {
		return err
	}
	b := c.start(s)
	defer b.release()
	options := c.options(b)
	stop := s.watch(task, &options)
	built, answer := compiler.Build(b.ctx, task, options)
	stop()

	p := s.out
	if isStdout(c.Output) {
		p = s.log
	}
	c.tell(s, p, task, answer)
	switch {
	case built == nil && answer.Verdict == model.Impossible:
		return fmt.Errorf("nothing to build: no run of %s succeeds", lang.Quote(task.Name))
	case built == nil:
		s.notef("No orchestrator was found within the budget, so nothing was written.")
		return nil
	}
	if err := s.write(c.Output, built.Marshal()); err != nil {
		return err
	}
	if !s.json {
		text := english.Plural(len(built.Nodes), "node", "")
		if p == s.out {
			text += " in " + terminal.Safe(c.Output)
		}
		if built.Unproven {
			text += ", " + p.Paint(terminal.Caution, "not proven optimal")
		}
		printRow(p, "orchestrator", text)
	}
	return nil
}

// tell reports the answer. Judging expect clauses is solve's job, so one that is seen to fail is
// only a warning here.
func (c *buildCommand) tell(s *session, p *terminal.Printer, task *model.Task, answer *compiler.Answer) {
	for _, d := range answer.Diagnostics(task) {
		if d.Severity == diag.Error {
			d.Severity = diag.Warning
		}
		if d.Code != compiler.CodeExpectUndecided {
			s.diagnose(d)
		}
	}
	report := answer.Report(task, compiler.ReportOptions{Exact: c.Exact, Stats: c.Stats})
	report.Expectations = nil
	s.answer(p, report)
}
