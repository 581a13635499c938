package cli

import (
	"path/filepath"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

// html is the exporter of the page.
func (c *exportCommand) html(s *session) ([]byte, error) {
	if err := c.refuse("--format html", "--draw", "--service"); err != nil {
		return nil, err
	}
	maxNodes, err := c.maxNodes()
	if err != nil {
		return nil, err
	}
	program, err := c.spec(s)
	if err != nil {
		return nil, err
	}
	tasks, err := c.tasks(program)
	if err != nil {
		return nil, err
	}
	title, services := filepath.Base(c.File), program.Spec.Services
	if c.File == standardStream {
		title = "Specification"
	}
	if c.Task != "" {
		services = tasks[0].Services
	}
	page := compiler.NewPage(title, services, maxNodes)
	b := c.start(s)
	defer b.release()
	for i, task := range tasks {
		complete, err := c.addToPage(s, b, page, task, i+1 < len(tasks))
		if err != nil {
			return nil, err
		}
		if !complete {
			s.fail(exitBudget)
			s.notef("The work on %s was stopped, so the page shows only what is proven.", lang.Quote(task.Name))
		}
	}
	return page.HTML()
}

func (c *exportCommand) addToPage(s *session, b *budget, page *compiler.Page, task *model.Task, moreFollows bool) (complete bool, err error) {
	ctx, cancel := b.share(moreFollows)
	defer cancel()
	options := c.options(b)
	defer s.watch(task, &options)()
	return page.Add(ctx, task, options)
}
