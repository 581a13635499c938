package cli

import (
	"fmt"
	"go/token"
	"os"
	"path/filepath"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

func init() {
	register(command{"build", "Write a task's optimal orchestrator.", 30, func() runner { return new(buildCommand) }})
}

type buildCommand struct {
	Output  string `short:"o" required:"" placeholder:"OUT" help:"The file to write, or - for standard output."`
	Emit    string `enum:"json,go" default:"json" placeholder:"json|go" help:"Write an orchestrator file, or a self-contained Go package."`
	Package string `placeholder:"NAME" help:"Name the Go package (default: after the task)."`
	specFlags
	jsonFlag
	solverFlags
	statsFlag
}

func (*buildCommand) Help() string {
	return `The output is replaced atomically. If a budget runs out, it is the best orchestrator found so far, marked "proven_optimal": false, as it is with --gap. Where success can be guaranteed, the cheapest orchestrator may still retry for ever; build then says so, and --worst-case writes one that is sure.

Examples:

	compc build garden.comp -o tend.json
	compc build retry.comp --task by_radio -o -
	compc build garden.comp --worst-case -o cautious.json
	compc build line.comp --after monday.journal --state press=broken -o rest.json
	compc build garden.comp --emit go -o tend/tend.go`
}

func (c *buildCommand) Run(s *session) error {
	if err := c.settleGoFlags(); err != nil {
		return err
	}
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
	ctx, cancel := b.share(c.Emit == "go")
	defer cancel()
	options := c.options(b)
	stop := s.watch(task, &options)
	built, answer := compiler.Build(ctx, task, options)
	answer = compiler.AssessRisk(ctx, task, answer, options)
	stop()

	p := s.out
	if isStdout(c.Output) {
		p = s.log
	}
	c.tell(s, p, task, answer)
	switch {
	// In the middle of a run, what is left to do for the ensure clauses is worth having.
	case answer.Verdict == model.Impossible && (built == nil || task.Start == nil):
		return fmt.Errorf("nothing to build: no run of %s succeeds", lang.Quote(task.Name))
	case built == nil:
		s.notef("No orchestrator was found within the budget, so nothing was written.")
		return nil
	}
	if err := c.emit(s, task, built); err != nil {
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
		rowsOf(p, answer.Report(task, compiler.ReportOptions{})).row("orchestrator", text)
	}
	return nil
}

// settleGoFlags checks the package's name, and turns an output that is a folder into a file in it.
func (c *buildCommand) settleGoFlags() error {
	switch {
	case c.Emit != "go" && c.Package != "":
		return usagef("--package needs --emit go")
	case c.Emit != "go" || c.Output == "" || c.Output == standardStream:
	case os.IsPathSeparator(c.Output[len(c.Output)-1]) || isFolder(c.Output):
		c.Output = filepath.Join(c.Output, "orchestrator.go")
	}
	if c.Package != "" && (!token.IsIdentifier(c.Package) || c.Package == "_") {
		return usagef("--package takes a Go identifier, not %q", c.Package)
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (c *buildCommand) emit(s *session, task *model.Task, built *orchestrator.Orchestrator) error {
	if c.Emit != "go" {
		return s.write(c.Output, built.Marshal())
	}
	source, err := await(s, "generating Go, so nothing was written", func() ([]byte, error) {
		return compiler.EmitGo(task, built, c.Package)
	})
	if err != nil {
		return err
	}
	// A package is a folder of its own.
	if err := os.MkdirAll(filepath.Dir(c.Output), 0o777); err != nil {
		return fmt.Errorf("cannot write %s: %w", c.Output, err)
	}
	return s.write(c.Output, source)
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
