package cli

import (
	"math"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// explainRows is how many lines of each list are shown without --all.
const explainRows = 12

func init() {
	register(command{"explain", "Sum up the plan and what would improve it, or tell why there is none.", 50, func() runner { return new(explainCommand) }})
}

type explainCommand struct {
	specFlags
	All bool `help:"Show long runs and lists whole."`
	jsonFlag
	solverFlags
	statsFlag
}

func (*explainCommand) Help() string {
	return `For an impossible task it gives clauses that conflict, none of which can be left out, and why they do. Otherwise it sums up the best orchestrator: who does each job, what happens when something goes wrong, and its most likely run. Then it tells how bad outcomes can defeat it or hold it in a loop, what each service and action costs, where probability is lost, and what is most worth improving. It does not check expect clauses.

Examples:

	compc explain garden.comp
	compc explain line.comp --task produce --all
	compc explain line.comp --worst-case --timeout 30s --json`
}

func (c *explainCommand) Run(s *session) error {
	tasks, err := c.loadTasks(s, "explain")
	if err != nil {
		return err
	}
	rows := explainRows
	if c.All {
		rows = math.MaxInt32 - 1
	}
	b := c.start(s)
	defer b.release()
	for i := 0; i < len(tasks) && s.out.Err() == nil; i++ {
		report, err := c.explain(s, b, tasks[i], i+1 < len(tasks))
		if err != nil {
			return err
		}
		s.answer(s.out, report)
		if report.Unfinished != "" {
			s.fail(exitBudget)
		}
		if !s.json {
			explanationPrinter{s.out, rows}.print(report)
		}
	}
	return nil
}

func (c *explainCommand) explain(s *session, b *budget, task *model.Task, moreFollows bool) (compiler.TaskReport, error) {
	ctx, cancel := b.share(moreFollows)
	defer cancel()
	options := c.options(b)
	defer s.watch(task, &options)()
	explanation, answer, err := compiler.Explain(ctx, task, options)
	report := answer.Report(task, compiler.ReportOptions{Exact: c.Exact, Stats: c.Stats})
	report.Expectations, report.Explanation = nil, explanation
	return report, err
}
