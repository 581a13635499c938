package compiler

import (
	"context"

	"example.com/compc/compiler/internal/draw/diagram"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// defaultPictureNodes is about as many nodes as a reader can take in.
const defaultPictureNodes = 40

// A Picture is a drawing of a service, an automaton or an orchestrator.
//
// The functions that make one cut it to maxNodes nodes, or 40 if that is not above zero, and to
// twice as many edges. They keep what is nearest the start.
type Picture struct{ graph *diagram.Graph }

// DrawService draws a service's states and transitions.
func DrawService(service *model.Service, maxNodes int) *Picture {
	return &Picture{diagram.OfService(service, pictureNodes(maxNodes))}
}

// DrawOrchestrator draws an orchestrator, as [Build] or [orchestrator.Parse] returns it.
func DrawOrchestrator(o *orchestrator.Orchestrator, maxNodes int) *Picture {
	return &Picture{diagram.OfOrchestrator(o, pictureNodes(maxNodes))}
}

// DrawAutomaton draws the automaton of all a task's requirements, over the actions that its
// services offer and it does not ignore. Of the options, only MaxMemory counts. When a budget runs
// out, it fails with [solver.ErrMemory] or the context's error.
func DrawAutomaton(ctx context.Context, task *model.Task, maxNodes int, options Options) (*Picture, error) {
	var formulas []*model.Formula
	for _, requirement := range task.Requirements {
		formulas = append(formulas, requirement.Formula)
	}
	actions, maxNodes := tracedActions(task), pictureNodes(maxNodes)
	automaton, err := solver.AutomatonOf(ctx, formulas, actions, maxNodes, options.MaxMemory)
	if err != nil {
		return nil, err
	}
	return &Picture{diagram.OfAutomaton(task.Name, automaton, actions, maxNodes)}, nil
}

// Note tells in a sentence how the picture was cut, as the picture itself does. It is empty if the
// picture is whole.
func (p *Picture) Note() string { return p.graph.Note }

// DOT returns the picture in the language of Graphviz.
func (p *Picture) DOT() []byte { return p.graph.DOT() }

// Mermaid returns the picture as a Mermaid flowchart.
func (p *Picture) Mermaid() []byte { return p.graph.Mermaid() }

// SVG returns the picture laid out, as a file or as an element of an HTML page.
func (p *Picture) SVG() []byte { return p.graph.SVG() }

func pictureNodes(maxNodes int) int {
	if maxNodes <= 0 {
		return defaultPictureNodes
	}
	return maxNodes
}

// tracedActions lists the actions that a task's traces can hold, in the order of declaration.
func tracedActions(task *model.Task) []string {
	seen := map[string]bool{}
	for _, action := range task.Ignored {
		seen[action] = true
	}
	var actions []string
	for _, service := range task.Services {
		for _, state := range service.States {
			for _, t := range state.Transitions {
				if !seen[t.Action] {
					seen[t.Action], actions = true, append(actions, t.Action)
				}
			}
		}
	}
	return actions
}
