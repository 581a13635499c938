package plan

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
)

const (
	// A restart gives up after so many failed states, times a power of 2 that is seldom large.
	firstPatience = 16
	maxWordLength = 1 << 17
	// noise is how much a restart may reorder the letters, as a share of their scores.
	noise = 1.0
)

// A wordSearch looks for a cheap accepted trace by depth-first branch and bound, with restarts in a
// shuffled order. Landmarks order the letters, estimate the rest and show dead ends early.
type wordSearch struct {
	// best is valid once found is set. optimal tells that no further search finds a cheaper one.
	best           []int32
	found, optimal bool

	budget    *budget.Budget
	automaton *automaton.Automaton
	landmarks *automaton.Landmarks
	costs     []float64 // by letter: infinite for one that is not to be used
	sets      []int32   // the landmark sets that can be pending, smallest first
	choices   []choice
	random    *rand.Rand
	bestCost  float64
	restarts  int

	// These belong to one restart.
	path     []int32
	reached  map[int32]float64
	patience int
	deadline int64
	residual []float64
}

func newWordSearch(b *budget.Budget, a *automaton.Automaton, landmarks *automaton.Landmarks, costs []float64) *wordSearch {
	w := &wordSearch{
		budget: b, automaton: a, landmarks: landmarks, costs: costs,
		random: rand.New(rand.NewPCG(1, 1)), bestCost: math.Inf(1), residual: make([]float64, len(costs)),
	}
	for set, demandable := range landmarks.Demandable {
		if demandable {
			w.sets = append(w.sets, int32(set))
		}
	}
	slices.SortStableFunc(w.sets, func(x, y int32) int { return len(landmarks.Sets[x]) - len(landmarks.Sets[y]) })
	w.choices = listChoices(b, a)
	return w
}

// improve searches for about so much work, or until the first trace, and reports whether it has
// found a cheaper one.
func (w *wordSearch) improve(work int64) bool {
	before, first := w.bestCost, !w.found
	w.deadline = w.budget.Work() + work
	for !w.optimal && w.budget.Work() < w.deadline && (!first || !w.found) {
		w.restarts++
		w.path, w.reached, w.patience = w.path[:0], map[int32]float64{}, firstPatience*(w.restarts&-w.restarts)
		w.optimal = w.visit(w.automaton.Start, 0, w.estimate(w.automaton.Start))
	}
	return w.bestCost < before
}

// estimate returns at most the cost from a state to acceptance. Each pending landmark takes what is
// left of the cost of its cheapest letter from all its letters.
func (w *wordSearch) estimate(state int32) (cost float64) {
	if possible := w.landmarks.Visit(state); !possible || !w.choicesOpen(state) {
		return math.Inf(1)
	}
	w.budget.Tick(len(w.sets) + len(w.costs)/4)
	copy(w.residual, w.costs)
	for _, set := range w.sets {
		if w.landmarks.Urgency[set] == 0 {
			continue
		}
		least := math.Inf(1)
		for _, letter := range w.landmarks.Sets[set] {
			least = min(least, w.residual[letter])
		}
		if math.IsInf(least, 1) {
			return least
		}
		for _, letter := range w.landmarks.Sets[set] {
			w.residual[letter] -= least
		}
		cost += least
	}
	return cost
}

// A branch is a letter to go on with.
type branch struct {
	letter, state int32
	// score is the share of the pending landmarks that the letter meets, for its cost.
	score float64
	// bound is the cost so far, with the letter's and the estimate after it.
	bound float64
}

// branches returns the letters that change a state: those that meet a landmark, and the others.
func (w *wordSearch) branches(state int32) (preferred, others []branch) {
	w.landmarks.Visit(state)
	scores := w.residual
	clear(scores)
	for _, set := range w.sets {
		if letters := w.landmarks.Sets[set]; w.landmarks.Urgency[set] > 0 {
			for _, letter := range letters {
				scores[letter] += 1 / float64(len(letters)*len(letters))
			}
		}
	}
	for _, c := range w.choices {
		letters := c.letters[w.automaton.Part(state, c.conjunct)]
		for _, letter := range letters {
			scores[letter] += c.weight / float64(len(letters)*len(letters))
		}
	}
	for letter, moves := range w.automaton.Having(state, automaton.Allowed|automaton.Moves) {
		if !moves || math.IsInf(w.costs[letter], 1) {
			continue
		}
		next := branch{letter: int32(letter), score: cmp.Or(scores[letter], 1) / w.costs[letter]}
		if w.restarts > 1 {
			next.score *= 1 + noise*w.random.Float64()
		}
		if scores[letter] > 0 {
			preferred = append(preferred, next)
		} else {
			others = append(others, next)
		}
	}
	w.budget.Tick(len(w.sets) + 4*len(w.choices) + budget.Lookup*(len(preferred)+len(others)))
	return preferred, others
}

// visit reports whether it has searched all that follows a state.
func (w *wordSearch) visit(state int32, cost, bound float64) (complete bool) {
	if w.automaton.Accepting(state) {
		first := !w.found
		w.best, w.bestCost, w.found = slices.Clone(w.path), cost, true
		return !first
	}
	if w.budget.Work() > w.deadline || len(w.path) == maxWordLength {
		return false
	}
	w.reached[state] = cost
	preferred, others := w.branches(state)
	size := 32 * (2 + len(preferred) + len(others))
	w.budget.Reserve(size)
	defer w.budget.Release(size)
	for _, branches := range [][]branch{preferred, others} {
		if searched := w.explore(state, cost, bound, branches); !searched {
			return false
		}
	}
	w.patience--
	return w.patience > 0
}

// explore follows at once the branches that keep the bound, and then the rest by their own.
func (w *wordSearch) explore(state int32, cost, bound float64, branches []branch) (complete bool) {
	const slack = 1 + 1e-9
	follow := func(next branch) bool {
		spent := cost + w.costs[next.letter]
		if before, seen := w.reached[next.state]; seen && before <= spent*slack || next.bound*slack >= w.bestCost {
			return true
		}
		w.path = append(w.path, next.letter)
		defer func() { w.path = w.path[:len(w.path)-1] }()
		return w.visit(next.state, spent, next.bound)
	}
	slices.SortStableFunc(branches, func(x, y branch) int { return cmp.Compare(y.score, x.score) })
	deferred := branches[:0]
	for _, next := range branches {
		next.state = w.automaton.Step(state, next.letter)
		next.bound = cost + w.costs[next.letter] + w.estimate(next.state)
		if next.bound > bound*slack {
			deferred = append(deferred, next)
		} else if searched := follow(next); !searched {
			return false
		}
	}
	slices.SortStableFunc(deferred, func(x, y branch) int { return cmp.Compare(x.bound, y.bound) })
	for _, next := range deferred {
		if searched := follow(next); !searched {
			return false
		}
	}
	return true
}
