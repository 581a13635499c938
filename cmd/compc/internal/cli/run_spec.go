package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"time"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
)

// outlookTime bounds the wait, at each step of a walk-through, for the values that remain.
const outlookTime = time.Second

// startsAsJSON tells an orchestrator from a specification, whatever the file is named.
func startsAsJSON(path string) bool {
	start, err := readPath(path, func(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, 256)) })
	return err == nil && bytes.HasPrefix(bytes.TrimSpace(start), []byte("{"))
}

func (c *runCommand) runSpec(s *session) error {
	program, err := s.load(c.File, &c.setFlag)
	if err != nil {
		return err
	}
	flags := specFlags{taskFlags: taskFlags{Task: c.Task}, journal: c.peekJournal()}
	task, err := flags.oneTask(program)
	if err != nil {
		return err
	}
	set, err := c.overrides()
	if err != nil {
		return err
	}
	b := c.start(s)
	defer b.release()
	run := &specRun{s: s, name: lang.Quote(task.Name)}
	options := compiler.ExecuteOptions{
		Load:    compiler.LoadOptions{Set: set},
		Timeout: time.Duration(c.Timeout),
		Solve: compiler.Options{
			Exact: c.Exact, WorstCase: c.WorstCase, Gap: float64(c.Gap), MaxMemory: b.tables,
			Progress: func(p compiler.Progress) { run.line.Set(progressText(run.name, p)) },
		},
	}
	if c.Journal != nil {
		options.Journal = *c.Journal
	}
	stop := run.watch()
	run.Execution, err = compiler.Execute(s.interrupt, program, task.Name, options)
	stop()
	if errors.As(err, new(*compiler.HistoryError)) {
		return flags.journal.place(err)
	} else if err != nil {
		return c.stopped(s, nil, err)
	}
	c.tellResumed(s, run)
	if !c.walks() {
		for _, remark := range run.Report().Remarks {
			s.notef("compc: note: %s", remark)
		}
	}
	return errors.Join(c.drive(s, run, task.Name), run.Close())
}

// peekJournal reads the journal for its task and its lines. What is wrong with it is told when it
// is opened.
func (c *runCommand) peekJournal() (journal journalFile) {
	if c.Journal == nil || isHandedOver(*c.Journal) {
		return journal
	}
	content, _ := readPath(*c.Journal, readLarge)
	if history, err := orchestrator.ParseJournal(content); err == nil {
		journal = newJournalFile(*c.Journal, content, history)
	}
	return journal
}

// A specRun is a drive.Replanner: an execution that shows its progress while it plans.
type specRun struct {
	*compiler.Execution
	s    *session
	name string
	line *terminal.Progress
}

func (r *specRun) watch() (stop func()) {
	r.line = r.s.log.Progress(r.name + ": planning")
	return r.line.Stop
}

func (r *specRun) Reply(state string) error {
	defer r.watch()()
	return r.Execution.Reply(r.s.interrupt, state)
}

func (r *specRun) Apply(event orchestrator.Event) error {
	defer r.watch()()
	return r.Execution.Apply(r.s.interrupt, event)
}

func (r *specRun) Outlook() string {
	ctx, cancel := context.WithTimeout(r.s.interrupt, outlookTime)
	defer cancel()
	if answer := r.Remaining(ctx); answer != nil {
		return answer.Summary()
	}
	return "success is out of reach"
}

func (r *specRun) Show(p *terminal.Printer) { printAnswer(p, r.Report()) }
