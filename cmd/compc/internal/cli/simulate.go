package cli

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

const maxTraces = 1000

func init() {
	register(command{"simulate", "Sample runs of each task's best orchestrator.", 60, func() runner { return new(simulateCommand) }})
}

type simulateCommand struct {
	Runs     int    `default:"10000" placeholder:"N" help:"How many runs to sample (default: ${default})."`
	Seed     uint64 `default:"1" placeholder:"N" help:"The same seed gives the same runs (default: ${default})."`
	MaxSteps int    `default:"1000000" placeholder:"N" help:"Cut a run off after this many steps (default: ${default})."`
	Traces   int    `placeholder:"N" help:"Show the first N runs, step by step."`
	specFlags
	jsonFlag
	solverFlags
}

// A simulatedTask is a task's entry in the JSON report. It has no simulation if it has no
// orchestrator.
type simulatedTask struct {
	compiler.TaskReport
	Simulation *compiler.Simulation `json:"simulation"`
}

func (*simulateCommand) Help() string {
	return `It gives the success rate and the mean of each objective and measure, in the runs that succeed and in those that fail, with 95% confidence intervals, beside the computed values. Outcomes are drawn by their probabilities, or with equal chances where they have none.

Examples:

	compc simulate garden.comp
	compc simulate retry.comp --task by_radio --runs 100000 --seed 7
	compc simulate garden.comp --traces 3 --json`
}

func (c *simulateCommand) Run(s *session) error {
	switch {
	case c.Runs < 1:
		return usagef("--runs must be at least 1")
	case c.MaxSteps < 1:
		return usagef("--max-steps must be at least 1")
	case c.Traces < 0 || c.Traces > maxTraces:
		return usagef("--traces must be from 0 to %d", maxTraces)
	}
	tasks, err := c.loadTasks(s, "simulate")
	if err != nil {
		return err
	}
	b := c.start(s)
	defer b.release()
	results := []simulatedTask{}
	for i, task := range tasks {
		results = append(results, c.simulate(s, b, task, i+1 < len(tasks)))
	}
	return s.reportInstead(s.reportWith(results))
}

func (c *simulateCommand) simulate(s *session, b *budget, task *model.Task, moreFollows bool) simulatedTask {
	ctx, cancel := b.share(moreFollows)
	defer cancel()
	options := c.options(b)
	stop := s.watch(task, &options)
	built, answer := compiler.Build(ctx, task, options)
	stop()
	result := simulatedTask{TaskReport: answer.Report(task, compiler.ReportOptions{Exact: c.Exact})}
	result.Expectations = nil
	s.answer(s.out, result.TaskReport)
	if built == nil {
		if !s.json {
			rowsOf(s.out, result.TaskReport).row("runs", "none, as there is no orchestrator")
		}
		return result
	}

	name := lang.Quote(task.Name)
	line := s.log.Progress(name + ": simulating")
	var err error
	result.Simulation, err = compiler.Simulate(ctx, task, built, compiler.SimulateOptions{
		Runs: c.Runs, MaxSteps: c.MaxSteps, Seed: c.Seed, Traces: c.Traces, MaxMemory: b.tables,
		Progress: func(runs int) {
			line.Set(fmt.Sprintf("%s: %s of %s runs", name, humanize.Comma(int64(runs)), humanize.Comma(int64(c.Runs))))
		},
	})
	line.Stop()
	if err != nil {
		s.complain(fmt.Errorf("cannot simulate %s: %w", name, err))
		return result
	}
	if !answer.Stochastic {
		result.Simulation.Gain = nil // The worst case has no use for worth.
	}
	if result.Simulation.Stopped != "" || result.Simulation.Capped > 0 {
		s.fail(exitBudget)
	}
	if !s.json {
		printSimulation(s.out, result)
	}
	return result
}
