package plan

import (
	"fmt"
	"math"
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/machine"
	"example.com/compc/solver/internal/problem"
)

// A job is a set of letters, any of which does it.
type job struct {
	letters []int32
	// count is how often it is expected, and last is its last place in the word.
	count, last int
}

func (j *job) has(letter int32) bool {
	_, found := slices.BinarySearch(j.letters, letter)
	return found
}

func (j *job) isDoneBy(move *problem.Move) bool { return slices.ContainsFunc(move.Letters, j.has) }

// A workload is the jobs that a schedule gives out, numbered in the order of their first use.
type workload struct {
	jobs []job
	// word lists the jobs in the order in which they are done, if ordered is set. Otherwise a job
	// may be done whenever it changes the automaton's state.
	word    []int32
	ordered bool
	// isJob tells the letters of the jobs, but for those with no name.
	isJob []bool

	numbers map[string]int32
}

// isChore reports whether a unit may make a move while it gets ready for a job or recovers from one.
func (w *workload) isChore(unit *problem.Unit, move *problem.Move) bool {
	return !unit.States[move.From].Final || !slices.ContainsFunc(move.Letters, func(letter int32) bool { return w.isJob[letter] })
}

func (p *planner) newWorkload() *workload {
	return &workload{isJob: make([]bool, p.Automaton.Letters), numbers: map[string]int32{}}
}

// addJob returns the number of the job that has some letters, and the other outcomes' of the moves
// that have those.
func (p *planner) addJob(w *workload, letters []int32) int32 {
	var all []int32
	for _, letter := range letters {
		all = append(all, p.siblings[letter]...)
	}
	slices.Sort(all)
	all = slices.Compact(all)
	p.budget.Tick(64 * len(all))
	key := fmt.Sprint(all)
	if _, known := w.numbers[key]; !known {
		w.numbers[key], w.jobs = int32(len(w.jobs)), append(w.jobs, job{letters: all})
		for _, letter := range all {
			w.isJob[letter] = letter > automaton.Unnamed
		}
	}
	return w.numbers[key]
}

// orderedWorkload returns the jobs of an accepted trace.
func (p *planner) orderedWorkload(trace []int32) *workload {
	w, state := p.newWorkload(), p.Automaton.Start
	w.ordered = true
	for place, letter := range trace {
		next := p.Automaton.Step(state, letter)
		id := p.addJob(w, p.alternatives(state, letter, next))
		w.jobs[id].count++
		w.jobs[id].last, w.word, state = place, append(w.word, id), next
	}
	return w
}

// alternatives returns a letter with the others that lead from a state to the same next one.
func (p *planner) alternatives(state, letter, next int32) []int32 {
	a, letters := p.Automaton, []int32{letter}
	for i := range a.Changed(state, next) {
		c := a.Conjuncts[i]
		p.budget.Tick(len(c.Classes))
		for class, to := range c.Row(a.Part(state, i)) {
			if to != a.Part(next, i) {
				continue
			}
			for _, other := range c.Classes[class] {
				if other != letter && p.siblings[other] != nil && a.Step(state, other) == next {
					letters = append(letters, other)
				}
			}
		}
		if len(letters) > 1 || slices.Contains(slices.Concat(c.Classes...), letter) {
			break
		}
	}
	return letters
}

// openWorkload returns, in no fixed order, the jobs of an ordered workload and a job for each other
// letter that the task may come to need.
func (p *planner) openWorkload(ordered *workload) *workload {
	w := p.newWorkload()
	for _, j := range ordered.jobs {
		id := p.addJob(w, j.letters)
		w.jobs[id].count += j.count
	}
	add := func(letters []int32) {
		for _, letter := range letters {
			if !w.isJob[letter] && p.siblings[letter] != nil {
				id := p.addJob(w, []int32{letter})
				w.jobs[id].count = 1
			}
		}
	}
	for set, demandable := range p.landmarks.Demandable {
		if demandable {
			add(p.landmarks.Sets[set])
		}
	}
	for i, c := range p.Automaton.Conjuncts {
		if !c.Whole() || p.landmarks.Vague(i) {
			add(slices.Concat(c.Classes...))
		}
	}
	return w
}

// indexLetters fills in siblings and offerers. It returns a cost above 0 for each letter that is
// the likeliest outcome of some move, and infinity for the others, on which a word cannot count.
func (p *planner) indexLetters() (costs []float64) {
	letters := p.Automaton.Letters
	p.siblings, p.offerers = make([][]int32, letters), make([][]int32, letters)
	costs = slices.Repeat([]float64{math.Inf(1)}, letters)
	highest := 0.0
	for u, unit := range p.Units {
		for _, letter := range unit.Letters {
			p.offerers[letter] = append(p.offerers[letter], int32(u))
		}
		for _, state := range unit.States {
			for _, move := range state.Moves {
				p.budget.Tick(8 * len(move.Letters) * len(move.Letters))
				label := &p.Labels[move.Label]
				likeliest, cost := move.Letters[slices.Index(label.Prob, slices.Max(label.Prob))], min(label.Cost, machine.MaxCost)
				costs[likeliest], highest = min(costs[likeliest], cost), max(highest, cost)
				p.relate(move.Letters)
			}
		}
	}
	if highest < 1/machine.MaxCost {
		highest = 1
	}
	for letter := range costs {
		costs[letter] += highest / 1e6
	}
	p.penalty = highest * 1e7
	if p.Worth != nil {
		worth, _ := p.Worth.Float64()
		p.penalty = min(max(worth, highest*100), p.penalty)
	}
	return costs
}

// relate makes the letters of one move's outcomes siblings. One with no name gets no others.
func (p *planner) relate(letters []int32) {
	for _, letter := range letters {
		for _, other := range letters {
			if (other == letter || min(other, letter) > automaton.Unnamed) && !slices.Contains(p.siblings[letter], other) {
				p.siblings[letter] = append(p.siblings[letter], other)
			}
		}
	}
}
