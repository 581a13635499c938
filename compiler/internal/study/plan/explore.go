package plan

import (
	"math/big"

	"example.com/compc/compiler/internal/verify/tuple"
	"example.com/compc/solver/budget"
)

// A Position is a point of a run at which it asks or ends. It is small however many slots there
// are, and equal points have equal positions.
type Position struct {
	Node  int32
	slots tuple.ID
}

// A Branch is one outcome of the request at a position.
type Branch struct {
	Report string
	// Chance is nil if the outcome has no probability, or the task is not known.
	Chance *big.Rat
	Next   Position
}

// An Explorer makes the positions of a plan. Its methods must be called within [budget.Run].
type Explorer struct {
	*Plan
	Start  Position
	budget *budget.Budget
	tuples *tuple.Table
}

// Explore returns an explorer that counts its work and memory against a budget.
func (p *Plan) Explore(b *budget.Budget) *Explorer {
	e := &Explorer{Plan: p, budget: b, tuples: tuple.NewTable(b)}
	leaves := make([]tuple.ID, len(p.Slots))
	for i, value := range p.Slots {
		leaves[i] = e.tuples.Leaf(value, true)
	}
	e.Start = e.advance(Position{int32(p.Start), e.tuples.Join(leaves)})
	return e
}

func (e *Explorer) get(at Position, slot int32) int32 {
	return e.tuples.Value(e.tuples.Get(at.slots, len(e.Slots), int(slot)))
}

func (e *Explorer) set(at Position, slot, value int32) tuple.ID {
	return e.tuples.Set(at.slots, len(e.Slots), int(slot), e.tuples.Leaf(value, true))
}

// advance passes the nodes that recall and store.
func (e *Explorer) advance(at Position) Position {
	for {
		e.budget.Tick(16)
		switch n := &e.Nodes[at.Node]; n.Kind {
		case Recall:
			at.Node = n.Follow(e.get(at, n.Slot))
		case Store:
			at = Position{n.Edges[0].Node, e.set(at, n.Slot, n.Edges[0].Word)}
		default:
			return at
		}
	}
}

// Kind returns Ask, Success or Failure.
func (e *Explorer) Kind(at Position) Kind { return e.Nodes[at.Node].Kind }

// Request returns what is asked at a position.
func (e *Explorer) Request(at Position) Request { return e.Requests[e.Nodes[at.Node].Request] }

// MoveAt returns what the request at a position does, or nil if it is not on offer.
func (e *Explorer) MoveAt(at Position) *Move {
	n := &e.Nodes[at.Node]
	return e.Move(n, e.get(at, n.Slot))
}

// Branches lists the outcomes that the orchestrator can go on from. It is empty where the run ends.
func (e *Explorer) Branches(at Position) []Branch {
	n := &e.Nodes[at.Node]
	if n.Kind != Ask {
		return nil
	}
	var branches []Branch
	if e.Task == nil {
		for _, edge := range n.Edges {
			branches = append(branches, Branch{Report: e.Words[edge.Word], Next: e.advance(Position{edge.Node, at.slots})})
		}
		return branches
	}
	move := e.MoveAt(at)
	if move == nil {
		return nil
	}
	for i, outcome := range move.Outcomes {
		if node := n.Follow(move.Reports[i]); node >= 0 {
			next := e.advance(Position{node, e.set(at, n.Slot, int32(outcome.Target))})
			branches = append(branches, Branch{e.Words[move.Reports[i]], outcome.Probability, next})
		}
	}
	return branches
}
