package compiler

import (
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/compc/compiler/internal/draw/diagram"
	"example.com/compc/compiler/internal/formats/alphabet"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// defaultPictureNodes is about as many nodes as a reader can take in.
const defaultPictureNodes = 40

// A Picture is a drawing of a service, an automaton or an orchestrator.
//
// The functions that make one cut it to maxNodes nodes, or 40 if that is not above zero, and to
// twice as many edges. They keep what is nearest the start, but for [DrawPlan].
type Picture struct{ drawing diagram.Drawing }

// DrawService draws a service's states and transitions. One with variables is drawn as it is written.
func DrawService(service *model.Service, maxNodes int) *Picture {
	return &Picture{diagram.OfService(service, pictureNodes(maxNodes))}
}

// PlanOptions adjust [DrawPlan]. The zero value is ready to use.
type PlanOptions struct {
	// MaxNodes bounds the nodes. Unless it is above zero, they are as many as fit a screen.
	MaxNodes int
	// Hide lists actions to leave out.
	Hide []string
	// Unfolded draws a large plan by the nodes nearest its start.
	Unfolded bool
	// MaxMemory bounds the search for the likeliest run, in bytes. Zero means no bound.
	MaxMemory int64
}

// DrawPlan draws an orchestrator whole if it is small. Otherwise it draws the likeliest run that
// succeeds, with its repeats and chores folded, and with what the plan does after other outcomes.
// The task may be nil, and the run is then a shortest one. If a budget runs out first, it draws the
// nodes nearest the start. It fails if the orchestrator asks a service that the task lacks.
func DrawPlan(ctx context.Context, task *model.Task, o *orchestrator.Orchestrator, options PlanOptions) (*Picture, error) {
	ctx, cancel := withGrace(ctx)
	defer cancel()
	drawing, err := diagram.OfPlan(ctx, task, o, options.forDiagram())
	if err != nil {
		return nil, err
	}
	return &Picture{drawing}, nil
}

// withGrace returns a context that ends a little after another, since the plan that was found as the
// time ran out is still worth showing.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	const grace = 400 * time.Millisecond
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return late, func() {
		stop()
		cancel()
	}
}

func (o PlanOptions) forDiagram() diagram.PlanOptions {
	return diagram.PlanOptions{
		MaxNodes: pictureNodes(o.MaxNodes), FitScreen: o.MaxNodes <= 0, Unfolded: o.Unfolded, Hidden: o.Hide, MaxMemory: o.MaxMemory,
	}
}

// DrawOrchestrator is [DrawPlan] for an orchestrator alone, as [Build] or [orchestrator.Parse]
// returns it.
func DrawOrchestrator(o *orchestrator.Orchestrator, maxNodes int) *Picture {
	picture, _ := DrawPlan(context.Background(), nil, o, PlanOptions{MaxNodes: maxNodes}) // It has no task to fail by.
	return picture
}

// DrawAutomaton draws the automaton of all a task's requirements, over the actions that its
// services offer and it does not ignore, and the states that it sees. Of the options, only MaxMemory
// counts. When a budget runs out, it fails with [solver.ErrMemory] or the context's error.
func DrawAutomaton(ctx context.Context, task *model.Task, maxNodes int, options Options) (*Picture, error) {
	var formulas []*model.Formula
	for _, requirement := range task.Requirements {
		formulas = append(formulas, requirement.Formula)
	}
	offers, maxNodes := alphabet.OffersOf(task), pictureNodes(maxNodes)
	automaton, err := offers.Automaton(ctx, formulas, maxNodes, options.MaxMemory)
	switch {
	case errors.Is(err, alphabet.ErrTooLarge):
		return nil, fmt.Errorf("the task's automaton cannot be drawn: %w", err)
	case err != nil:
		return nil, err
	}
	return &Picture{diagram.OfAutomaton(task, automaton, offers.Actions, maxNodes)}, nil
}

// Note tells in a sentence what the picture shows of its subject, as the picture itself does. It is
// empty if the picture is whole.
func (p *Picture) Note() string { return p.drawing.Cut() }

// DOT returns the picture in the language of Graphviz.
func (p *Picture) DOT() []byte { return p.drawing.DOT() }

// ForMermaid returns the picture cut to the 500 edges and 50,000 characters that Mermaid accepts.
func (p *Picture) ForMermaid() *Picture { return &Picture{diagram.ForMermaid(p.drawing)} }

// Mermaid returns the picture as a Mermaid flowchart, cut as by [Picture.ForMermaid].
func (p *Picture) Mermaid() []byte { return p.ForMermaid().drawing.Mermaid() }

// SVG returns the picture laid out, as a file or as an element of an HTML page.
func (p *Picture) SVG() []byte { return p.drawing.SVG() }

func pictureNodes(maxNodes int) int {
	if maxNodes <= 0 {
		return defaultPictureNodes
	}
	return maxNodes
}
