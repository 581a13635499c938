package page

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/compiler/internal/explain/runs"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
)

// maxPositions keeps a walk to some hundreds of kilobytes.
const maxPositions = 5000

// A Walk is what walk.js steps through. A node does not tell what its request costs, which depends
// on the service's state, so the walk is over the positions of the orchestrator's replay.
type Walk struct {
	// Positions starts with the start. An index beyond it is of a position that was cut.
	Positions []position `json:"positions"`
	Requests  []request  `json:"requests"`
	// Total counts the positions before the cut.
	Total int `json:"-"`
}

type position struct {
	// Node is the key of the orchestrator's node in the picture.
	Node    int    `json:"node"`
	Verdict string `json:"verdict"`
	// Request indexes the requests, and Next has a position for each outcome. At an end it has none.
	Request int     `json:"request"`
	Next    []int32 `json:"next"`
}

type request struct {
	Service  string    `json:"service"`
	Action   string    `json:"action"`
	Cost     string    `json:"cost"`
	Outcomes []outcome `json:"outcomes"`
}

type outcome struct {
	State  string `json:"state"`
	Chance string `json:"chance,omitempty"`
}

// NewWalk keeps the positions nearest the start. It writes chances with the given function, or
// leaves them out if that is nil.
func NewWalk(set *runs.Set, o *orchestrator.Orchestrator, chance func(*big.Rat) string) *Walk {
	w := &Walk{Total: set.Len(), Requests: []request{}}
	success := slices.IndexFunc(o.Nodes, func(n orchestrator.Node) bool { return n.End == orchestrator.Success })
	numbers := map[runs.Move]int{}
	for s := range int32(min(set.Len(), maxPositions)) {
		p := position{Node: int(set.State(s).Node), Verdict: set.Verdict(s).String(), Next: append([]int32{}, set.Successors(s)...)}
		if set.Succeeded(s) {
			p.Node = success
		}
		if set.Transition(s) != nil {
			move := runs.MoveOf(set.Step(s, 0))
			if _, ok := numbers[move]; !ok {
				numbers[move], w.Requests = len(w.Requests), append(w.Requests, requestOf(move, chance))
			}
			p.Request = numbers[move]
		}
		w.Positions = append(w.Positions, p)
	}
	return w
}

func requestOf(move runs.Move, chance func(*big.Rat) string) request {
	cost := decimal.Round(move.Transition.Cost, decimal.Digits, decimal.Nearest)
	r := request{Service: words.Service(move.Service.Name), Action: lang.Quote(move.Transition.Action), Cost: cost.String()}
	for _, o := range move.Transition.Outcomes {
		entry := outcome{State: lang.Quote(move.Service.States[o.Target].Name)}
		if chance != nil && len(move.Transition.Outcomes) > 1 {
			entry.Chance = chance(o.Probability)
		}
		r.Outcomes = append(r.Outcomes, entry)
	}
	return r
}
