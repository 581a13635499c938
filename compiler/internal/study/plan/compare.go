package plan

import (
	"slices"

	"example.com/compc/solver/budget"
)

// maxVisits bounds the contents of memory with which Compare visits one pair of nodes.
const maxVisits = 16

// A Difference is a history that two plans share, after which they decide differently.
type Difference struct {
	// Steps counts the history's steps, and Last is the last of them, with its Report.
	Steps  int
	Last   Request
	Report string
	// Each decision is a request or, if that is zero, to give up.
	Before, After Request
}

// Compare returns a short history after which two plans decide differently, or nil if it finds
// none. Complete then tells that there is none. Outcomes that only one plan knows are no difference,
// nor is it one that a plan goes on where the other has succeeded.
func Compare(b *budget.Budget, before, after *Plan) (difference *Difference, complete bool) {
	type pair struct{ before, after Position }
	type visit struct {
		pair
		history Difference
	}
	x, y := before.Explore(b), after.Explore(b)
	queue := []visit{{pair: pair{x.Start, y.Start}}}
	seen := map[pair]bool{queue[0].pair: true}
	visits := map[[2]int32]int{}
	complete = true
	for ; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		if x.Kind(here.before) == Success || y.Kind(here.after) == Success {
			continue
		}
		here.history.Before, here.history.After = x.decision(here.before), y.decision(here.after)
		if here.history.Before != here.history.After {
			return &here.history, true
		}
		nodes := [2]int32{here.before.Node, here.after.Node}
		visits[nodes]++
		if visits[nodes] > maxVisits {
			complete = false
			continue
		}
		theirs := y.Branches(here.after)
		for _, ours := range x.Branches(here.before) {
			same := slices.IndexFunc(theirs, func(b Branch) bool { return b.Report == ours.Report })
			if same < 0 {
				continue
			}
			if next := (pair{ours.Next, theirs[same].Next}); !seen[next] {
				b.Reserve(2 * arrivalBytes)
				seen[next] = true
				queue = append(queue, visit{next, Difference{Steps: here.history.Steps + 1, Last: here.history.Before, Report: ours.Report}})
			}
		}
	}
	return nil, complete
}

func (e *Explorer) decision(at Position) Request {
	if e.Kind(at) != Ask {
		return Request{}
	}
	return e.Request(at)
}
