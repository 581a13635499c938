package plan

import (
	"container/heap"
	"math"
	"math/big"
	"slices"
)

const (
	// These bound the positions that each search expands, beside one for each node.
	maxBestFirst  = 20_000
	maxDepthFirst = 1_000_000
	// bit is the weight of a step with a chance of one half. A sure step weighs 1, so of equally
	// likely runs the shortest is taken.
	bit      = 1 << 32
	infinite = math.MaxInt64
	// arrivalBytes estimates what the search keeps for each position.
	arrivalBytes = 128
)

// A Step is a request and the outcome that it had.
type Step struct {
	At Position
	Branch
}

// A Guide finds likely ways to success. Unless the task is stochastic, likely means short.
type Guide struct {
	*Explorer
	// Stochastic tells that outcomes are weighed by their probabilities.
	Stochastic bool
	// remaining has, by node, a lower bound on the weight of a run from there to success.
	remaining []int64
	weights   map[*big.Rat]int64
}

// Guide bounds the runs from each node, by giving each edge the best chance that it has in any state.
func (e *Explorer) Guide() *Guide {
	g := &Guide{Explorer: e, Stochastic: e.Task != nil && !e.Task.Nondeterministic(), weights: map[*big.Rat]int64{}}
	least := map[Edge]int64{}
	for _, m := range e.AllMoves {
		e.budget.Tick(64 * len(m.Outcomes))
		for i, outcome := range m.Outcomes {
			key, weight := Edge{m.Reports[i], m.Request}, g.weight(outcome.Probability)
			if known, ok := least[key]; !ok || weight < known {
				least[key] = weight
			}
		}
	}
	before := make([][]candidate, len(e.Nodes))
	queue := &frontier{}
	for i, n := range e.Nodes {
		e.budget.Reserve(64 * (1 + len(n.Edges)))
		for _, edge := range n.Edges {
			from := candidate{index: int32(i)}
			if n.Kind == Ask {
				from.key = max(1, least[Edge{edge.Word, n.Request}])
			}
			before[edge.Node] = append(before[edge.Node], from)
		}
		if n.Kind == Success {
			heap.Push(queue, candidate{index: int32(i)})
		}
	}
	g.remaining = slices.Repeat([]int64{infinite}, len(e.Nodes))
	for queue.Len() > 0 {
		e.budget.Tick(32)
		here := heap.Pop(queue).(candidate)
		if g.remaining[here.index] != infinite {
			continue
		}
		g.remaining[here.index] = here.key
		for _, from := range before[here.index] {
			heap.Push(queue, candidate{key: here.key + from.key, index: from.index})
		}
	}
	return g
}

func (g *Guide) weight(chance *big.Rat) int64 {
	if !g.Stochastic {
		return 1
	}
	if weight, ok := g.weights[chance]; ok {
		return weight
	}
	x := new(big.Float).SetRat(chance)
	exponent := x.MantExp(x)
	mantissa, _ := x.Float64()
	// The bound keeps the weight of the longest run within an int64.
	const mostBits = 1000
	g.weights[chance] = 1 + int64(bit*min(mostBits, max(0, -float64(exponent)-math.Log2(mantissa))))
	return g.weights[chance]
}

// Hopeless reports whether no run from a position succeeds. With memory it may miss some such.
func (g *Guide) Hopeless(at Position) bool { return g.remaining[at.Node] == infinite }

// Likeliest returns a run that succeeds, if it finds one, and whether it is proven the likeliest.
// It tries A* first. Where that meets too many positions, it goes depth first.
func (g *Guide) Likeliest() (run []Step, proven, found bool) {
	if run, found := g.search(false); found {
		return run, true, true
	}
	run, found = g.search(true)
	return run, false, found
}

// Onward returns the likeliest way on from a position, judged one step ahead, or false at an end.
func (g *Guide) Onward(at Position) (Step, bool) {
	best, least := Step{At: at}, int64(infinite)
	branches := g.Branches(at)
	for i, b := range branches {
		weight := g.weight(b.Chance) + min(g.remaining[b.Next.Node], infinite/2)
		if i == 0 || weight < least {
			best.Branch, least = b, weight
		}
	}
	return best, len(branches) > 0
}

// An arrival is a path from the start, by its last step.
type arrival struct {
	Step
	parent        int32
	weight, depth int64
}

func (g *Guide) search(depthFirst bool) ([]Step, bool) {
	arrivals := []arrival{{Step: Step{Branch: Branch{Next: g.Start}}}}
	closed := map[Position]bool{}
	queue, most := &frontier{{}}, maxBestFirst
	if depthFirst {
		most = maxDepthFirst
	}
	for queue.Len() > 0 && len(closed) < most+len(g.Nodes) {
		index := heap.Pop(queue).(candidate).index
		here := arrivals[index]
		if g.Kind(here.Next) == Success {
			return trace(arrivals, index), true
		}
		if closed[here.Next] {
			continue
		}
		closed[here.Next] = true
		for _, b := range g.Branches(here.Next) {
			if g.Hopeless(b.Next) || closed[b.Next] {
				continue
			}
			g.budget.Reserve(arrivalBytes)
			next := arrival{Step{here.Next, b}, index, here.weight + g.weight(b.Chance), here.depth + 1}
			c := candidate{next.weight + g.remaining[b.Next.Node], -next.depth, int32(len(arrivals))}
			if depthFirst {
				c.key, c.tie = c.tie, c.key
			}
			arrivals = append(arrivals, next)
			heap.Push(queue, c)
		}
	}
	return nil, false
}

func trace(arrivals []arrival, last int32) []Step {
	var run []Step
	for ; last != 0; last = arrivals[last].parent {
		run = append(run, arrivals[last].Step)
	}
	slices.Reverse(run)
	return run
}

// A candidate is ordered by its fields, in turn.
type candidate struct {
	key, tie int64
	index    int32
}

type frontier []candidate

func (f frontier) Len() int      { return len(f) }
func (f frontier) Swap(i, j int) { f[i], f[j] = f[j], f[i] }
func (f *frontier) Push(x any)   { *f = append(*f, x.(candidate)) }

func (f frontier) Less(i, j int) bool {
	a, b := f[i], f[j]
	return a.key < b.key || a.key == b.key && (a.tie < b.tie || a.tie == b.tie && a.index < b.index)
}

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
