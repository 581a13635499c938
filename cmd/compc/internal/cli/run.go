package cli

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/dustin/go-humanize/english"
	"golang.org/x/term"

	"example.com/compc/cmd/compc/internal/drive"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
)

func init() {
	register(command{"run", "Drive real services, and plan again when they change.", 62, func() runner { return new(runCommand) }})
}

type runCommand struct {
	File    string  `arg:"" name:"plan" help:"A .comp file, or an orchestrator file from compc build."`
	Journal *string `placeholder:"FILE" help:"Record each reply and event here, and resume from it after a crash."`
	JSON    bool    `help:"Speak the line protocol on a terminal too."`
	Task    string  `placeholder:"NAME" help:"Run this task (default: the journal's, or the only one)."`
	setFlag
	valueFlags
	gapFlag
	budgetFlags
}

func (*runCommand) Help() string {
	return `It prints a request such as {"service": "cleaner", "action": "clean"}, reads a reply such as {"state": "full"}, and so on, one JSON object a line. It ends with {"end": "success"} and status 0, or {"end": "failure"} and status 1. On a terminal it is an interactive walk-through.

A bad reply gets a line with "error" and the "expected" states. That is no request: the open one still stands, so send a better reply, without repeating the action.

A run of a .comp file also takes an event in place of a reply, which says that the request was not carried out. It answers {"replanned": {…}} and goes on. --timeout and --gap apply each time that it plans.

	{"withdraw": "oven[2]"}                {"restore": "oven[2]"}
	{"found": "press", "state": "broken"}  {"set": {"risk": "8%"}}

Examples:

	compc run tend.json
	compc run line.comp --journal monday.journal --timeout 5s`
}

// startClock replaces that of the budget: a run lasts as long as its services take.
func (*runCommand) startClock(s *session) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	s.catchSignals(signals...)
}

func (c *runCommand) Run(s *session) error {
	s.json = false // Standard output is the protocol's, so it takes no report.
	if info, err := os.Stat(c.File); c.File == standardStream || err == nil && isOpenAs(os.Stdin, info) {
		return usagef("standard input takes the replies, so what to run must be a file")
	}
	if c.Journal != nil && (*c.Journal == "" || isStdout(*c.Journal)) {
		return usagef("--journal takes the name of a file of its own")
	}
	if strings.EqualFold(filepath.Ext(c.File), ".comp") && !startsAsJSON(c.File) {
		return c.runSpec(s)
	}
	return c.runOrchestrator(s)
}

func (c *runCommand) runOrchestrator(s *session) error {
	if c.Task != "" || c.Set != nil || c.valueFlags != (valueFlags{}) || c.Gap != 0 || c.budgetFlags != (budgetFlags{}) {
		return usagef("an orchestrator is planned already, so it takes only --journal and --json; run the .comp file to plan as it goes")
	}
	o, err := s.loadOrchestrator(c.File)
	if err != nil {
		return err
	}
	run := orchestrator.NewRun(o)
	if c.Journal != nil {
		run, err = orchestrator.OpenRun(o, *c.Journal)
	}
	if err != nil {
		return err
	}
	c.tellResumed(s, run)
	return errors.Join(c.drive(s, run, o.Task), run.Close())
}

func (c *runCommand) tellResumed(s *session, run drive.Run) {
	steps := english.Plural(run.Steps(), "step", "")
	if open, ok := run.Request(); open.Unanswered {
		s.notef("Resuming %s after %s. %s, and may have been carried out.", *c.Journal, steps, unanswered(open))
	} else if !ok && run.Steps() > 0 {
		s.notef("The run in %s has ended already, after %s. Name a new journal for a new run.", *c.Journal, steps)
	}
}

// walks reports whether a person is at the other end.
func (c *runCommand) walks() bool {
	return !c.JSON && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd()))
}

func (c *runCommand) drive(s *session, run drive.Run, task string) error {
	var err error
	in := drive.Interruptible(s.interrupt, os.Stdin)
	if c.walks() {
		err = drive.Walk(run, task, in, s.out)
	} else {
		err = drive.Protocol(run, in, s.out, func(err error) {
			s.notef("compc: error: step %d: %v", run.Steps()+1, err)
		})
	}
	if run.End() == "" {
		return c.stopped(s, run, err)
	}
	if run.End() != orchestrator.Success {
		s.fail(exitFailed)
	}
	return err
}

// stopped tells why a run stopped early, and where. The run is nil if it never began.
func (c *runCommand) stopped(s *session, run drive.Run, err error) error {
	// The cause is kept as text alone, since the session is silent about a closed pipe.
	text := err.Error()
	switch {
	case s.interrupt.Err() != nil:
		text = "interrupted"
	case isClosedPipe(err):
		text = "standard output was closed"
	case errors.Is(err, compiler.ErrNoPlan):
		text += "; raise --timeout or --max-memory"
	}
	if run != nil {
		if open, ok := run.Request(); ok {
			text += ". " + unanswered(open)
		}
		if c.Journal != nil {
			text += "; the same command resumes there"
		}
	}
	if errors.Is(err, compiler.ErrNoPlan) {
		s.fail(exitBudget)
		s.notef("compc: %s", text)
		return errReported
	}
	return errors.New(text)
}

func unanswered(r orchestrator.Request) string {
	return fmt.Sprintf("Request %d, %s, is unanswered", r.Step, request(r.Service, r.Action))
}
