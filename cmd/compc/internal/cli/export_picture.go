package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// maxPictureNodes bounds the time that a layout can take.
const maxPictureNodes = 500

// drawnAs returns the exporter of a format for pictures. If the format has limits of its own, fit
// cuts a picture to them.
func drawnAs(render func(*compiler.Picture) []byte, fit func(*compiler.Picture) *compiler.Picture) exporter {
	return func(c *exportCommand, s *session) ([]byte, error) {
		maxNodes, err := c.maxNodes()
		if err != nil {
			return nil, err
		}
		picture, err := c.picture(s, maxNodes)
		if err != nil {
			return nil, err
		}
		advice := "--max-nodes sets the size."
		if fit != nil && !bytes.Equal(fit(picture).DOT(), picture.DOT()) {
			picture, advice = fit(picture), "The format accepts no more."
		}
		if note := picture.Note(); note != "" {
			s.notef("%s %s", note, advice)
		}
		return await(s, "drawing the picture", func() ([]byte, error) { return render(picture), nil })
	}
}

// maxNodes returns 0 for the default.
func (c *exportCommand) maxNodes() (int, error) {
	switch {
	case c.MaxNodes == nil:
		return 0, nil
	case *c.MaxNodes < 1 || *c.MaxNodes > maxPictureNodes:
		return 0, usagef("--max-nodes takes a number from 1 to %d", maxPictureNodes)
	default:
		return *c.MaxNodes, nil
	}
}

func (c *exportCommand) picture(s *session, maxNodes int) (*compiler.Picture, error) {
	if isOrchestratorFile(c.File) {
		return c.drawFile(s, maxNodes)
	}
	program, err := c.spec(s)
	if err != nil {
		return nil, err
	}
	if c.Service != "" || len(program.Spec.Tasks) == 0 && c.Draw == nil && c.Task == "" {
		if err := c.refuse("a service", "--task", "--draw", "--hide", "--unfolded", "--worst-case", "--automaton nfa"); err != nil {
			return nil, err
		}
		service, err := findService(program.Spec.Services, c.Service)
		if err != nil {
			return nil, err
		}
		return compiler.DrawService(service, maxNodes), nil
	}
	task, err := c.oneTask(program)
	if err != nil {
		return nil, err
	}
	b := c.start(s)
	defer b.release()
	if !c.drawsAutomaton() {
		return c.drawBuilt(s, b, task, maxNodes)
	}
	if err := c.refuse("--draw automaton", "--hide", "--unfolded", "--worst-case", "--automaton nfa"); err != nil {
		return nil, err
	}
	return compiler.DrawAutomaton(b.ctx, task, maxNodes, c.options(b))
}

func (c *exportCommand) drawBuilt(s *session, b *budget, task *model.Task, maxNodes int) (*compiler.Picture, error) {
	plans, err := c.planOptions(maxNodes, offeredActions(task.Services))
	if err != nil {
		return nil, err
	}
	plans.MaxMemory = b.tables
	options := c.options(b)
	stop := s.watch(task, &options)
	built, answer := compiler.Build(b.ctx, task, options)
	stop()
	switch {
	case built == nil && answer.Stopped != nil:
		return nil, answer.Stopped
	case built == nil && answer.LowerBound:
		return nil, errors.New("no orchestrator to draw: none succeeds with --automaton nfa")
	case built == nil:
		return nil, fmt.Errorf("no orchestrator to draw: no run of %s succeeds; try --draw automaton", lang.Quote(task.Name))
	case answer.OutOfBudget():
		s.fail(exitBudget)
		s.notef("The work was stopped by %s, so the orchestrator is not proven optimal.", stopCause(answer.Stopped))
	}
	return compiler.DrawPlan(b.ctx, task, built, plans)
}

func (c *exportCommand) drawFile(s *session, maxNodes int) (*compiler.Picture, error) {
	err := c.refuse("an orchestrator file", "--task", "--set", "--service", "--draw automaton", "--worst-case", "--automaton nfa")
	if err != nil {
		return nil, err
	}
	if err := s.checkOutput(c.Output, &compiler.Program{Files: []*source.File{source.NewFile(c.File, "")}}); err != nil {
		return nil, err
	}
	o, err := s.loadOrchestrator(c.File)
	if err != nil {
		return nil, err
	}
	plans, err := c.planOptions(maxNodes, func(yield func(string) bool) {
		for _, node := range o.Nodes {
			if node.Action != "" && !yield(node.Action) {
				return
			}
		}
	})
	if err != nil {
		return nil, err
	}
	b := c.start(s)
	defer b.release()
	plans.MaxMemory = b.tables
	return compiler.DrawPlan(b.ctx, nil, o, plans)
}

// isOrchestratorFile goes by the extension or, failing that, by an opening brace, with which no
// specification starts. A stream cannot be read twice, so it counts as a specification.
func isOrchestratorFile(path string) bool {
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".json" || extension == ".comp" {
		return extension == ".json"
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || isHandedOver(path) {
		return false
	}
	start, err := readPath(path, func(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, 256)) })
	return err == nil && bytes.HasPrefix(bytes.TrimSpace(start), []byte("{"))
}

// findService takes a name as it is or as the source spells it. An array's name stands for its
// first member, and no name for the only service.
func findService(services []*model.Service, name string) (*model.Service, error) {
	switch {
	case len(services) == 0:
		return nil, errors.New("the file declares no service")
	case name == "" && len(services) == 1:
		return services[0], nil
	case name == "":
		return nil, usagef("the file has no task, so choose a service, as in --service %s", lang.Quote(services[0].Name))
	}
	name = norm.NFC.String(name)
	names := make([]string, len(services))
	var near *model.Service
	for i, service := range services {
		names[i] = service.Name
		if service.Name == name {
			return service, nil
		}
		if lang.Quote(service.Name) == name || service.Name == name+"[1]" {
			near = service
		}
	}
	if near == nil {
		return nil, usagef("the file has no service %s%s", lang.Quote(name), suggestion(name, names))
	}
	return near, nil
}
