// Package plan joins an orchestrator with its task's services, so that single runs can be followed
// quickly. Names become indexes once, here. Unlike the verifier, it never lists all the runs, which
// for an orchestrator with memory are far too many.
package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// A Kind is what a node does.
type Kind int

// The kinds.
const (
	Ask Kind = iota
	Recall
	Store
	Success
	Failure
)

// A Plan is an orchestrator in indexes. A run's state is a node and a value for each slot: first
// the services' states, and then the memory cells.
type Plan struct {
	// Task is nil if it is not known. There are then no slots for services, and no moves.
	Task  *model.Task
	Start int
	Nodes []Node
	// Slots holds the values at the start.
	Slots    []int32
	Requests []Request
	// Words lists the reports and the cells' values.
	Words []string
	// Moves has, by service and state, the transitions that some node asks for, in order of request.
	Moves [][][]Move

	words map[string]int32
}

// A Request is an action of a service.
type Request struct{ Service, Action string }

// A Node is that of the orchestrator with the same index.
type Node struct {
	Kind Kind
	// Request is set if it asks. Slot is that of the service or the cell.
	Request, Slot int32
	// Edges is in order of words. A node that stores has one, whose word is the value.
	Edges []Edge
	// Otherwise follows a recalled value that has no edge.
	Otherwise int32
}

// An Edge leads to a node after a report or a value.
type Edge struct{ Word, Node int32 }

// A Move is what a request does in one state of its service.
type Move struct {
	*model.Transition
	Request int32
	// Number is its place in [Plan.AllMoves].
	Number int
	// Reports has a word for each outcome.
	Reports []int32
}

// New joins an orchestrator, whose indexes must be in range, with its task, which may be nil.
func New(task *model.Task, o *orchestrator.Orchestrator) (*Plan, error) {
	p := &Plan{Task: task, Start: o.Start, Nodes: make([]Node, len(o.Nodes)), words: map[string]int32{}}
	services, cells, requests := map[string]int32{}, map[string]int32{}, map[Request]int32{}
	if task != nil {
		for i, state := range task.Start.States(task.Services) {
			services[task.Services[i].Name] = int32(i)
			p.Slots = append(p.Slots, int32(state))
		}
	}
	for _, cell := range slices.Sorted(maps.Keys(o.Memory)) {
		cells[cell] = int32(len(p.Slots))
		p.Slots = append(p.Slots, p.word(o.Memory[cell]))
	}
	for i := range o.Nodes {
		from, n := &o.Nodes[i], &p.Nodes[i]
		switch {
		case from.End == orchestrator.Success:
			n.Kind = Success
		case from.End != "":
			n.Kind = Failure
		case from.Recall != "":
			*n = Node{Kind: Recall, Slot: cells[from.Recall], Otherwise: int32(from.Next[orchestrator.Otherwise])}
		case from.Store != "":
			*n = Node{Kind: Store, Slot: cells[from.Store]}
		default:
			slot, known := services[from.Service]
			if !known && task != nil {
				return nil, fmt.Errorf("node %d asks %q, which is not a service of the task", i, from.Service)
			}
			request := Request{from.Service, from.Action}
			if _, ok := requests[request]; !ok {
				requests[request] = int32(len(p.Requests))
				p.Requests = append(p.Requests, request)
			}
			*n = Node{Kind: Ask, Request: requests[request], Slot: slot}
		}
		for _, word := range slices.Sorted(maps.Keys(from.Next)) {
			n.Edges = append(n.Edges, Edge{p.word(word), int32(from.Next[word])})
		}
		slices.SortFunc(n.Edges, func(a, b Edge) int { return cmp.Compare(a.Word, b.Word) })
	}
	if task != nil {
		p.findMoves(requests)
	}
	return p, nil
}

func (p *Plan) word(text string) int32 {
	word, ok := p.words[text]
	if !ok {
		word = int32(len(p.Words))
		p.words[text] = word
		p.Words = append(p.Words, text)
	}
	return word
}

func (p *Plan) findMoves(requests map[Request]int32) {
	for _, service := range p.Task.Services {
		byState := make([][]Move, len(service.States))
		for i, state := range service.States {
			for j := range state.Transitions {
				t := &state.Transitions[j]
				request, ok := requests[Request{service.Name, t.Action}]
				if !ok {
					continue
				}
				move := Move{Transition: t, Request: request, Reports: make([]int32, len(t.Outcomes))}
				for outcome := range t.Outcomes {
					move.Reports[outcome] = p.word(service.Report(t, outcome))
				}
				byState[i] = append(byState[i], move)
			}
			slices.SortFunc(byState[i], func(a, b Move) int { return cmp.Compare(a.Request, b.Request) })
		}
		p.Moves = append(p.Moves, byState)
	}
	count := 0
	for _, move := range p.AllMoves {
		move.Number = count
		count++
	}
}

// AllMoves yields each move with its service's index.
func (p *Plan) AllMoves(yield func(service int, m *Move) bool) {
	for service, byState := range p.Moves {
		for _, moves := range byState {
			for i := range moves {
				if !yield(service, &moves[i]) {
					return
				}
			}
		}
	}
}

// Move returns what a node's request does in a state of its service, or nil if it is not on offer.
func (p *Plan) Move(n *Node, state int32) *Move {
	moves := p.Moves[n.Slot][state]
	low, high := 0, len(moves)
	for low < high {
		switch middle := (low + high) / 2; {
		case moves[middle].Request < n.Request:
			low = middle + 1
		case moves[middle].Request > n.Request:
			high = middle
		default:
			return &moves[middle]
		}
	}
	return nil
}

// Follow returns the node after a report or a recalled value, or -1 if the report has no edge.
func (n *Node) Follow(word int32) int32 {
	for _, e := range n.Edges {
		if e.Word == word {
			return e.Node
		}
	}
	if n.Kind == Recall {
		return n.Otherwise
	}
	return -1
}
