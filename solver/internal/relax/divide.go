package relax

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
)

// This file decides which services and letters share a part. Any division gives a valid bound, as
// long as a group has every service that offers one of its letters.

// A division is a union-find structure over items, which knows about how many states each set has.
type division struct {
	parent []int32
	states []float64
}

func newDivision(n int, states func(item int) float64) *division {
	d := &division{make([]int32, n), make([]float64, n)}
	for i := range n {
		d.parent[i], d.states[i] = int32(i), states(i)
	}
	return d
}

func (d *division) find(i int32) int32 {
	for d.parent[i] != i {
		d.parent[i], i = d.parent[d.parent[i]], d.parent[i]
	}
	return i
}

// unite joins the sets of the items, unless the result would have more states than limit.
func (d *division) unite(items []int32, limit float64) bool {
	roots := make([]int32, len(items))
	for i, item := range items {
		roots[i] = d.find(item)
	}
	slices.Sort(roots)
	roots = slices.Compact(roots)
	states := 1.0
	for _, root := range roots {
		states = min(states*d.states[root], unlimited)
	}
	if len(roots) > 1 && states > limit {
		return false
	}
	for _, root := range roots {
		d.parent[root], d.states[roots[0]] = roots[0], states
	}
	return true
}

const (
	unlimited = 1e30
	// cheapGroup bounds the states of the services that are joined without a clear need.
	cheapGroup = 256
)

// couplings lists the sets of letters whose joint projection is stronger than their separate ones.
func (r *Relaxation) couplings() (couplings [][]int32) {
	for set, letters := range r.landmarks.Sets {
		if r.landmarks.Demandable[set] && len(letters) > 1 {
			couplings = append(couplings, letters)
		}
	}
	for i, c := range r.space.Automaton.Conjuncts {
		if r.landmarks.Vague(i) {
			couplings = append(couplings, slices.Concat(c.Classes...))
		}
	}
	return couplings
}

// needed tells the letters that the task may need from the start.
func (r *Relaxation) needed() []bool {
	needed := make([]bool, r.space.Automaton.Letters)
	mark := func(letters []int32) {
		for _, letter := range letters {
			needed[letter] = true
		}
	}
	for set, pending := range r.pending {
		if pending {
			mark(r.landmarks.Sets[set])
		}
	}
	for i, c := range r.space.Automaton.Conjuncts {
		if r.landmarks.Vague(i) {
			mark(slices.Concat(c.Classes...))
		}
	}
	return needed
}

// divide makes the parts. Services that share a needed letter belong together. Where that is too
// many, each becomes a singleton and the letters get surrogates. Any other letter joins its services if
// they are few, and else is erased.
func (r *Relaxation) divide() {
	for _, comp := range r.all {
		if comp.loose && !comp.tooLarge {
			comp.tooLarge = !r.addGroup(&group{units: comp.units, letters: comp.letters, whole: true}, nil)
		}
	}
	units, offerers := r.space.Units, r.offerers
	d := newDivision(len(units), func(u int) float64 { return float64(len(units[u].States)) })
	kept, couplings := r.needed(), r.couplings()
	for letter, needed := range kept {
		if needed {
			d.unite(offerers[letter], unlimited)
		}
	}
	for letter := automaton.Unnamed + 1; letter < len(kept); letter++ {
		kept[letter] = len(offerers[letter]) > 0 && d.unite(offerers[letter], cheapGroup)
	}
	for _, coupling := range couplings {
		var owners []int32
		for _, letter := range coupling {
			if kept[letter] {
				owners = append(owners, offerers[letter][0])
			}
		}
		d.unite(owners, cheapGroup)
	}

	members, letters := make([][]int32, len(units)), make([][]int32, len(units))
	for u := range int32(len(units)) {
		members[d.find(u)] = append(members[d.find(u)], u)
	}
	for letter, keep := range kept {
		if keep {
			root := d.find(offerers[letter][0])
			letters[root] = append(letters[root], int32(letter))
		}
	}
	shared := make([]bool, len(kept))
	for root := range members {
		if r.groupOf[root] != nil || letters[root] != nil && d.states[root] <= 4*float64(r.groupStates) &&
			r.addGroup(&group{units: members[root], letters: letters[root]}, nil) {
			continue
		}
		for _, u := range members[root] {
			r.singletonOf[u] = newSingleton(r.budget, r.space.Problem, u, r.objective)
			r.replace(nil, r.singletonOf[u].value(0))
		}
		for _, letter := range letters[root] {
			shared[letter] = true
		}
	}
	r.addSurrogates(shared, couplings)
}

func (r *Relaxation) addGroup(g *group, marginals []marginal) bool {
	if !r.solve(g, marginals) {
		return false
	}
	r.replace(nil, g.values[g.entry])
	for _, p := range g.projections {
		r.readers[p.conjunct] = append(r.readers[p.conjunct], g)
	}
	for _, set := range g.landmarkSets {
		r.groupOfSet[set] = g
	}
	for _, u := range g.units {
		r.groupOf[u] = g
	}
	for _, letter := range g.letters {
		r.groupOfLetter[letter] = g
	}
	return true
}

func (r *Relaxation) addSurrogates(shared []bool, couplings [][]int32) {
	marginals := make([]marginal, len(shared))
	for move := range r.space.Moves() {
		if !slices.ContainsFunc(move.Letters, func(letter int32) bool { return shared[letter] }) {
			continue
		}
		r.budget.Tick(4 * budget.Fraction * len(move.Targets) * r.space.Objectives)
		if m, possible := r.singletonOf[move.Unit].marginal(move, &r.space.Labels[move.Label], r.objective); possible {
			for _, letter := range move.Letters {
				marginals[letter].lower(m)
			}
		}
	}
	d := newDivision(len(shared), func(int) float64 { return 2 })
	for _, coupling := range couplings {
		d.unite(slices.DeleteFunc(slices.Clone(coupling), func(letter int32) bool { return !shared[letter] }), cheapGroup)
	}
	letters := make([][]int32, len(shared))
	for letter := range int32(len(shared)) {
		if shared[letter] {
			letters[d.find(letter)] = append(letters[d.find(letter)], letter)
		}
	}
	for _, set := range letters {
		if set != nil {
			r.addGroup(&group{letters: set}, marginals)
		}
	}
}
