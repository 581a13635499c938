package lagrange

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// maxProductWork bounds what is spent on multiplying out one set of conjuncts.
const maxProductWork = 1 << 23

// A language is a small automaton in full, which need not be deterministic, with its states numbered breadth first.
type language struct {
	budget    *budget.Budget
	edges     [][]edge // by state, in the order of their letters, without those that stay in it
	accepting []bool
	// parent has the state from which each was first reached.
	parent []int32
}

type edge struct{ letter, to int32 }

// newLanguage multiplies some DFAs out. It returns nil if that is much larger than they are.
// Unnamed stands in it for every letter that none of them names.
func newLanguage(b *budget.Budget, dfas []*automaton.DFA, alphabet int) *language {
	scratch := b.Scope()
	defer scratch.Close()
	letters, limit := []int32{automaton.Unnamed}, 256
	for _, d := range dfas {
		letters, limit = append(letters, slices.Concat(d.Classes...)...), limit+32*len(d.Accepting)
	}
	slices.Sort(letters)
	letters = slices.Compact(letters)
	a, deadline := automaton.Product(scratch, dfas, alphabet), b.Work()+maxProductWork
	l := &language{budget: b, parent: []int32{0}}
	for s := int32(0); int(s) < len(l.parent); s++ {
		if len(l.parent) > limit || b.Work() > deadline {
			return nil
		}
		var edges []edge
		for _, letter := range letters {
			if to := a.Step(s, letter); to != automaton.Dead && to != s {
				edges = budget.Append(scratch, edges, edge{letter, to})
				if int(to) == len(l.parent) {
					l.parent = append(l.parent, s)
				}
			}
		}
		l.edges, l.accepting = append(l.edges, edges), append(l.accepting, a.Accepting(s))
	}
	return l
}

// maxUnitLanguage bounds the states of a unit times a count.
const maxUnitLanguage = 1 << 14

// unitLanguage returns the traces that take a unit to a final state with at least n of some letters,
// whatever the outcomes, or nil if that is too large.
func unitLanguage(b *budget.Budget, unit *problem.Unit, letters []int32, n int) *language {
	if len(unit.States)*(n+1) > maxUnitLanguage {
		return nil
	}
	type pair struct {
		state int32
		count int
	}
	l, pairs, numbers := &language{budget: b, parent: []int32{0}}, []pair{{}}, map[pair]int32{{}: 0}
	for s := int32(0); int(s) < len(pairs); s++ {
		from := pairs[s]
		var edges []edge
		for _, move := range unit.States[from.state].Moves {
			b.Tick(budget.Lookup * len(move.Targets))
			for i, target := range move.Targets {
				to := pair{target, from.count}
				if slices.Contains(letters, move.Letters[i]) {
					to.count = min(to.count+1, n)
				}
				if target == problem.Doomed || to == from {
					continue
				}
				if _, known := numbers[to]; !known {
					numbers[to], pairs, l.parent = int32(len(pairs)), append(pairs, to), append(l.parent, s)
				}
				edges = append(edges, edge{max(move.Letters[i], automaton.Unnamed), numbers[to]})
			}
		}
		slices.SortStableFunc(edges, func(x, y edge) int { return int(x.letter - y.letter) })
		l.edges, l.accepting = append(l.edges, edges), append(l.accepting, from.count == n && unit.States[from.state].Final)
	}
	return l
}

// shortest returns the steps of a shortest accepted trace, each as all the letters that make it.
// It leaves out those that a letter with no name can make.
func (l *language) shortest() (jobs [][]int32) {
	for s := int32(slices.Index(l.accepting, true)); s > 0; s = l.parent[s] {
		var letters []int32
		for _, e := range l.edges[l.parent[s]] {
			if e.to == s {
				letters = append(letters, e.letter)
			}
		}
		if letters[0] != automaton.Unnamed {
			jobs = append(jobs, slices.Compact(letters))
		}
	}
	slices.Reverse(jobs)
	return jobs
}

// opening returns the letters that leave the start, of which every accepted trace has one. It
// returns nil if the empty trace is accepted, or a letter with no name is among them.
func (l *language) opening() (letters []int32) {
	for _, e := range l.edges[0] {
		letters = append(letters, e.letter)
	}
	if l.accepting[0] || slices.Contains(letters, automaton.Unnamed) {
		return nil
	}
	return slices.Compact(letters)
}

// forced returns the length of the longest prefix of jobs that every accepted trace has as a
// subsequence. A trace that has matched less stays behind or draws level, whatever follows. So only
// the least match counts in each state, and that is a shortest path with weights of 0 and 1.
func (l *language) forced(jobs [][]int32) int {
	least := slices.Repeat([]int{math.MaxInt}, len(l.edges))
	least[0] = 0
	level := []int32{0}
	for matched := range jobs {
		var next []int32
		for i := 0; i < len(level); i++ {
			s := level[i]
			if least[s] < matched {
				continue
			}
			if l.accepting[s] {
				return matched
			}
			l.budget.Tick(4 + 4*len(l.edges[s]))
			for _, e := range l.edges[s] {
				_, matches := slices.BinarySearch(jobs[matched], e.letter)
				if matches && matched+1 < least[e.to] {
					least[e.to], next = matched+1, append(next, e.to)
				} else if !matches && matched < least[e.to] {
					least[e.to], level = matched, append(level, e.to)
				}
			}
		}
		level = next
	}
	return len(jobs)
}

// counter returns the DFA of the traces with at least n of some letters.
func counter(letters []int32, n int) *automaton.DFA {
	d := &automaton.DFA{Classes: [][]int32{nil, letters}}
	for s := range int32(n + 1) {
		d.Next, d.Accepting = append(d.Next, s, min(s+1, int32(n))), append(d.Accepting, int(s) == n)
	}
	return d
}
