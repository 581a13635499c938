package page

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/compiler/internal/explain/words"
	"example.com/compc/compiler/internal/study/plan"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/solver/budget"
)

// These keep a walk to some megabytes.
const (
	maxNodes = 150_000
	maxMoves = 150_000
)

// maxPositions bounds the search for the moves that the runs really make.
const maxPositions = 20_000

// A Walk is what walk.js steps through: a [plan.Plan], with its text spelled as in the source.
type Walk struct {
	Start int     `json:"start"`
	Slots []int32 `json:"slots"`
	// Each node is its kind, outlook, slot, request or default, and then each edge's word and node.
	Nodes    [][]int32 `json:"nodes"`
	Requests []request `json:"requests"`
	// Moves is by request, and then by the state of its service.
	Moves []map[int]move `json:"moves"`
	// Words has the reports. The cells' values are left empty.
	Words []string `json:"words"`
	// Totals names what a run adds up, and Cost is the place of the cost.
	Totals []string `json:"totals"`
	Cost   int      `json:"cost"`
	// Cut tells that nodes or moves are left out.
	Cut bool `json:"-"`
}

type request struct {
	Service string `json:"service"`
	Action  string `json:"action"`
	// Hook is the action as a picture's data-action has it.
	Hook string `json:"hook"`
}

type move struct {
	Amounts  []string  `json:"amounts"`
	Outcomes []outcome `json:"outcomes"`
}

type outcome struct {
	Word   int32  `json:"word"`
	State  int    `json:"state"`
	Chance string `json:"chance,omitempty"`
}

// NewWalk must be called within [budget.Run]. It writes chances with the given function, or leaves
// them out if that is nil.
func NewWalk(b *budget.Budget, p *plan.Plan, chance func(*big.Rat) string) *Walk {
	w := &Walk{Start: p.Start, Slots: append([]int32{}, p.Slots...), Requests: []request{}, Moves: []map[int]move{}, Words: make([]string, len(p.Words))}
	w.addNodes(p)
	for _, r := range p.Requests {
		w.Requests = append(w.Requests, request{source.Visible(words.Service(r.Service)), source.Visible(words.Action(r.Action)), source.Visible(r.Action)})
		w.Moves = append(w.Moves, map[int]move{})
	}
	totals, cost := plan.Totals(p.Task)
	w.Cost = cost
	for _, total := range totals {
		w.Totals = append(w.Totals, source.Visible(total.Name))
	}
	used, count := usedMoves(b, p), 0
	for _, byState := range p.Moves {
		for state, moves := range byState {
			for i := range moves {
				switch m := &moves[i]; {
				case used != nil && !used[m]:
				case count == maxMoves:
					w.Cut = true
				default:
					b.Tick(512)
					count++
					w.Moves[m.Request][state] = w.move(p, m, totals, chance)
				}
			}
		}
	}
	return w
}

func (w *Walk) addNodes(p *plan.Plan) {
	outlooks := outlooks(p)
	w.Cut = len(p.Nodes) > maxNodes
	for i, n := range p.Nodes[:min(len(p.Nodes), maxNodes)] {
		node := []int32{int32(n.Kind), int32(outlooks[i]), n.Slot, n.Request}
		if n.Kind == plan.Recall {
			node[3] = n.Otherwise
		}
		for _, e := range n.Edges {
			node = append(node, e.Word, e.Node)
		}
		w.Nodes = append(w.Nodes, node)
	}
}

func (w *Walk) move(p *plan.Plan, m *plan.Move, totals []model.Objective, chance func(*big.Rat) string) (result move) {
	for _, total := range totals {
		result.Amounts = append(result.Amounts, amountText(total.Of(m.Transition)))
	}
	for i, o := range m.Outcomes {
		entry := outcome{Word: m.Reports[i], State: o.Target}
		if w.Words[entry.Word] == "" {
			w.Words[entry.Word] = source.Visible(words.Report(p.Words[entry.Word]))
		}
		if chance != nil && len(m.Outcomes) > 1 {
			entry.Chance = chance(o.Probability)
		}
		result.Outcomes = append(result.Outcomes, entry)
	}
	return result
}

func amountText(x *big.Rat) string {
	if x.IsInt() && x.Num().IsInt64() {
		return x.RatString()
	}
	return decimal.Round(x, decimal.Digits, decimal.Nearest).String()
}

// usedMoves returns the moves that some run makes, or nil if the runs are too many to follow.
func usedMoves(b *budget.Budget, p *plan.Plan) map[*plan.Move]bool {
	e := p.Explore(b)
	used, seen := map[*plan.Move]bool{}, map[plan.Position]bool{e.Start: true}
	for queue := []plan.Position{e.Start}; len(queue) > 0; queue = queue[1:] {
		if len(seen) > maxPositions {
			return nil
		}
		for _, branch := range e.Branches(queue[0]) {
			used[e.MoveAt(queue[0])] = true
			if !seen[branch.Next] {
				seen[branch.Next] = true
				queue = append(queue, branch.Next)
			}
		}
	}
	return used
}

// outlooks tells, by node, how surely the plan succeeds from there. With memory, it allows for any
// value to be recalled, so an outlook may be better or worse than a Possible one says.
func outlooks(p *plan.Plan) []model.Verdict {
	before := make([][]int32, len(p.Nodes))
	for i, n := range p.Nodes {
		for _, e := range n.Edges {
			before[e.Node] = append(before[e.Node], int32(i))
		}
	}
	// spread marks the nodes that have as many edges to marked ones as they need.
	spread := func(marked []bool, needs func(node int32) int) []bool {
		var queue []int32
		for i := range marked {
			if marked[i] {
				queue = append(queue, int32(i))
			}
		}
		for counts := make([]int, len(marked)); len(queue) > 0; queue = queue[1:] {
			for _, node := range before[queue[0]] {
				counts[node]++
				if !marked[node] && counts[node] == needs(node) {
					marked[node] = true
					queue = append(queue, node)
				}
			}
		}
		return marked
	}
	some, all := func(int32) int { return 1 }, func(node int32) int { return len(p.Nodes[node].Edges) }
	succeeded, lost := make([]bool, len(p.Nodes)), make([]bool, len(p.Nodes))
	for i, n := range p.Nodes {
		succeeded[i] = n.Kind == plan.Success
	}
	mayWin, mustWin := spread(slices.Clone(succeeded), some), spread(succeeded, all)
	for i := range lost {
		lost[i] = !mayWin[i]
	}
	mayLose := spread(lost, some)
	verdicts := make([]model.Verdict, len(p.Nodes))
	for i := range verdicts {
		switch {
		case mustWin[i]:
			verdicts[i] = model.Realizable
		case !mayLose[i]:
			verdicts[i] = model.AlmostSure
		case mayWin[i]:
			verdicts[i] = model.Possible
		default:
			verdicts[i] = model.Impossible
		}
	}
	return verdicts
}
