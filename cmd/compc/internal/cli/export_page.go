package cli

import (
	"cmp"
	"path/filepath"

	"github.com/dustin/go-humanize/english"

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
		title = filepath.Base(cmp.Or(c.StdinName, "Specification"))
	}
	if c.Task != "" {
		services = tasks[0].Services
	}
	plans, err := c.planOptions(maxNodes, offeredActions(services))
	if err != nil {
		return nil, err
	}
	page, err := await(s, "drawing the services", func() (*compiler.Page, error) { return compiler.NewPage(title, services, maxNodes), nil })
	if err != nil {
		return nil, err
	}
	page.Plans = plans
	var unfinished []string
	b := c.start(s)
	defer b.release()
	for i, task := range tasks {
		complete, err := c.addToPage(s, b, page, task, i+1 < len(tasks))
		if err != nil {
			return nil, err
		}
		if !complete {
			unfinished = append(unfinished, task.Name)
		}
	}
	if len(unfinished) > 0 {
		which := lang.Quote(unfinished[0])
		if len(unfinished) > 1 {
			which += " and " + english.Plural(len(unfinished)-1, "other task", "")
		}
		s.fail(exitBudget)
		s.notef("The work on %s was stopped, so the page shows only what is proven.", which)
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
