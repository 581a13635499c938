package cli

import (
	"slices"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

func init() {
	register(command{"solve", "Give each task's verdict and values, and check its expect clauses.", 20, func() runner { return new(solveCommand) }})
}

type solveCommand struct {
	specFlags
	jsonFlag
	solverFlags
	statsFlag
}

func (*solveCommand) Help() string {
	return `"compc FILE" is short for this command. Values are within a relative 1e-9 of the true ones. When a budget runs out, or at Ctrl-C, it tells what is proven so far. From the middle of a run, values are for the rest of it, and expect clauses are not checked.

Examples:

	compc solve garden.comp
	compc solve garden.comp --task tend --exact
	compc solve line.comp --set risk=10% --worst-case
	compc solve fab.comp --timeout 30s --max-memory 2GiB --json
	compc solve fab.comp --gap 2%
	compc solve line.comp --after monday.journal --without 'oven[2]'`
}

func (c *solveCommand) Run(s *session) error {
	tasks, err := c.loadTasks(s, "solve")
	if err != nil {
		return err
	}
	b := c.start(s)
	defer b.release()
	for i, task := range tasks {
		answer := c.solve(s, b, task, i+1 < len(tasks))
		s.answer(s.out, answer.Report(task, compiler.ReportOptions{Exact: c.Exact, Stats: c.Stats}))
		s.diagnose(answer.Diagnostics(task)...)
		if slices.ContainsFunc(task.Expectations, func(e model.Expectation) bool { return answer.Decide(e) == compiler.Undecided }) {
			s.fail(exitBudget)
		}
		if s.out.Err() != nil {
			break
		}
	}
	return nil
}

func (c *solveCommand) solve(s *session, b *budget, task *model.Task, moreFollows bool) *compiler.Answer {
	ctx, cancel := b.share(moreFollows)
	defer cancel()
	options := c.options(b)
	defer s.watch(task, &options)()
	answer := compiler.Settle(ctx, task, compiler.Solve(ctx, task, options), options)
	return compiler.AssessRisk(ctx, task, answer, options)
}
