package cli

import (
	"fmt"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// runEnds is how many steps are shown at each end of a long run. The JSON report has them all.
const runEnds = 20

func init() {
	register(command{"verify", "Replay an orchestrator, and tell what it really achieves.", 40, func() runner { return new(verifyCommand) }})
}

type verifyCommand struct {
	specFlags
	Orchestrator string `arg:"" help:"An orchestrator file, or - for standard input."`
	jsonFlag
	valueFlags
	budgetFlags
}

func (*verifyCommand) Help() string {
	return `The replay shares no search with the solver. It fails, with the offending run, if the orchestrator asks for an action that is not on offer, misses an outcome, claims a false success, or gives up or loops for ever against an ensure. The task is the one that the orchestrator names, unless --task names another.

Examples:

	compc verify garden.comp tend.json
	compc verify garden.comp tend.json --set risk=50% --exact
	compc build garden.comp -o - | compc verify garden.comp -`
}

func (c *verifyCommand) Run(s *session) error {
	program, err := s.load(c.File, &c.setFlag)
	if err != nil {
		return err
	}
	o, err := s.loadOrchestrator(c.Orchestrator)
	if err != nil {
		return err
	}
	task, err := c.taskOf(program, o)
	if err != nil {
		return err
	}
	b := c.start(s)
	defer b.release()
	options := compiler.Options{Exact: c.Exact, WorstCase: c.WorstCase, MaxMemory: b.tables}
	stop := s.watch(task, &options)
	answer, fault := compiler.Verify(b.ctx, task, o, options)
	stop()

	report := answer.Report(task, compiler.ReportOptions{Exact: c.Exact})
	// The expect clauses speak of the best orchestrator, and not of this one.
	report.Expectations, report.Fault = nil, fault
	if fault != nil {
		s.diagnose(fault.Diagnostic())
	}
	if fault != nil && !s.json {
		printFault(s.out, task, o, fault)
		return nil
	}
	s.answer(s.out, report)
	if !s.json && answer.Stopped == nil {
		rowsOf(s.out, report).row("orchestrator", s.out.Paint(terminal.Good, "verified")+": these are its own results")
	}
	return nil
}

// taskOf returns the task that --task names, or else the one that the orchestrator was built for.
func (f *specFlags) taskOf(program *compiler.Program, o *orchestrator.Orchestrator) (*model.Task, error) {
	if f.Task != "" {
		return f.oneTask(program)
	}
	if task := findTask(program, o.Task); task != nil {
		return f.resume(program, task)
	}
	return nil, fmt.Errorf("the orchestrator is for another task (choose one with --task): %w", noSuchTask(program, o.Task))
}

func printFault(p *terminal.Printer, task *model.Task, o *orchestrator.Orchestrator, fault *compiler.Fault) {
	p.Printf("%s %s %s\n", p.Paint(terminal.Strong, lang.Quote(task.Name)+":"), p.Paint(terminal.Bad, "not verified"),
		p.Paint(terminal.Faint, "— the orchestrator goes wrong on this run"))
	for i, step := range fault.Run {
		switch left := len(fault.Run) - i; {
		case i < runEnds || left <= runEnds:
			p.Printf("  %3d. %s %s\n", i+1, terminal.Safe(request(step.Service, step.Action)+" -> "+lang.Quote(step.State)),
				p.Paint(terminal.Faint, fmt.Sprintf("(node %d)", step.Node)))
		case i == runEnds:
			p.Printf("       … %d more steps\n", left-runEnds)
		}
	}
	node := o.Nodes[fault.Node]
	last := "ends in " + node.End
	switch {
	case fault.Code == compiler.CodeMissingOutcome:
		last = "does not say what to do next"
	case fault.Code == compiler.CodeEndlessLoop:
		last = "asks for " + request(node.Service, node.Action) + ", and no run from there ends"
	case node.End == "":
		last = "asks for " + request(node.Service, node.Action)
	}
	p.Printf("     %s node %d %s\n", p.Paint(terminal.Bad, "✗"), fault.Node, terminal.Safe(last))
}

func request(service, action string) string { return service + "." + lang.Quote(action) }
