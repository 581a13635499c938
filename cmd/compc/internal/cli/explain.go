package cli

import (
	"math"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// explainRows is how many lines of each list are shown without --all.
const explainRows = 12

func init() {
	register(command{"explain", "Tell why a task is not realizable, and where its cost goes.", 50, func() runner { return new(explainCommand) }})
}

type explainCommand struct {
	specFlags
	All bool `help:"Show long runs and lists whole."`
	jsonFlag
	solverFlags
}

func (*explainCommand) Help() string {
	return `For an impossible task it gives requirements that conflict, none of which can be left out, and why they do. Otherwise it tells how bad outcomes can defeat the best orchestrator or hold it in a loop, its most likely run, what each service and action costs, and where probability is lost. It does not check expect clauses.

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
		if s.answer(s.out, report); report.Unfinished != "" {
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
	report := answer.Report(task, compiler.ReportOptions{Exact: c.Exact})
	report.Expectations, report.Explanation = nil, explanation
	return report, err
}
