package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/dustin/go-humanize/english"
	"golang.org/x/term"

	"example.com/compc/cmd/compc/internal/drive"
	"example.com/compc/compiler/orchestrator"
)

func init() {
	register(command{"run", "Drive real services with an orchestrator.", 62, func() runner { return new(runCommand) }})
}

type runCommand struct {
	Orchestrator string  `arg:"" help:"An orchestrator file, from compc build."`
	Journal      *string `placeholder:"FILE" help:"Record each reply here, and resume from it after a crash."`
	JSON         bool    `help:"Speak the line protocol on a terminal too."`
}

func (*runCommand) Help() string {
	return `It prints a request such as {"service": "cleaner", "action": "clean"}, reads a reply such as {"state": "full"}, and so on, one JSON object a line. It ends with {"end": "success"} and status 0, or {"end": "failure"} and status 1.

After a bad reply it repeats the request with an "error" field: send the reply again, without repeating the action. On a terminal it is an interactive walk-through.

Examples:

	compc run tend.json
	compc run tend.json --journal monday.journal`
}

func (c *runCommand) Run(s *session) error {
	s.json = false // Standard output is the protocol's, so it takes no report.
	if info, err := os.Stat(c.Orchestrator); c.Orchestrator == standardStream || err == nil && isOpenAs(os.Stdin, info) {
		return usagef("standard input takes the replies, so the orchestrator must be a file")
	}
	if c.Journal != nil && (*c.Journal == "" || isStdout(*c.Journal)) {
		return usagef("--journal takes the name of a file of its own")
	}
	o, err := s.loadOrchestrator(c.Orchestrator)
	if err != nil {
		return err
	}
	run, err := c.open(s, o)
	if err != nil {
		return err
	}
	return errors.Join(c.drive(s, run, o.Task), run.Close())
}

// open starts or resumes the run.
func (c *runCommand) open(s *session, o *orchestrator.Orchestrator) (*orchestrator.Run, error) {
	if c.Journal == nil {
		return orchestrator.NewRun(o), nil
	}
	run, err := orchestrator.OpenRun(o, *c.Journal)
	if err != nil {
		return nil, err
	}
	steps := english.Plural(run.Steps(), "step", "")
	if open, ok := run.Request(); open.Unanswered {
		s.notef("Resuming %s after %s. %s, and may have been carried out.", *c.Journal, steps, unanswered(open))
	} else if !ok && run.Steps() > 0 {
		s.notef("The run in %s has ended already, after %s. Name a new journal for a new run.", *c.Journal, steps)
	}
	return run, nil
}

func (c *runCommand) drive(s *session, run *orchestrator.Run, task string) error {
	var err error
	if !c.JSON && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())) {
		err = drive.Walk(run, task, os.Stdin, s.out)
	} else {
		err = drive.Protocol(run, os.Stdin, s.out, func(err error) {
			s.notef("compc: error: step %d: %v", run.Steps()+1, err)
		})
	}
	if open, ok := run.Request(); ok {
		advice := ""
		if c.Journal != nil {
			advice = "; the same command resumes there"
		}
		return fmt.Errorf("%w. %s%s", err, unanswered(open), advice)
	}
	if run.End() != orchestrator.Success {
		s.fail(exitFailed)
	}
	return err
}

func unanswered(r orchestrator.Request) string {
	return fmt.Sprintf("Request %d, %s, is unanswered", r.Step, request(r.Service, r.Action))
}
