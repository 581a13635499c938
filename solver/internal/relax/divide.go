package relax

import (
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/finding"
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

// bonds lists the sets of letters that say more together than apart.
func (r *Relaxation) bonds() (bonds [][]int32) {
	for set, letters := range r.landmarks.Sets {
		if r.landmarks.Demandable[set] && len(letters) > 1 {
			bonds = append(bonds, letters)
		}
	}
	for i, c := range r.space.Automaton.Conjuncts {
		if r.landmarks.Vague(i) {
			bonds = append(bonds, slices.Concat(c.Classes...))
		}
	}
	return bonds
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
// many, each becomes a solo and the letters get stand-ins. Any other letter joins its services if
// they are few, and else is erased.
func (r *Relaxation) divide() {
	for _, isle := range r.all {
		if isle.blamed && !isle.tooLarge {
			isle.tooLarge = !r.addGroup(&group{units: isle.units, letters: isle.letters, whole: true}, nil)
		}
	}
	units, offerers := r.space.Units, r.offerers
	d := newDivision(len(units), func(u int) float64 { return float64(len(units[u].States)) })
	kept, bonds := r.needed(), r.bonds()
	for letter, needed := range kept {
		if needed {
			d.unite(offerers[letter], unlimited)
		}
	}
	for letter := automaton.Unnamed + 1; letter < len(kept); letter++ {
		kept[letter] = len(offerers[letter]) > 0 && d.unite(offerers[letter], cheapGroup)
	}
	for _, bond := range bonds {
		var owners []int32
		for _, letter := range bond {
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
	loose := make([]bool, len(kept))
	for root := range members {
		if r.groupOf[root] != nil || letters[root] != nil && d.states[root] <= 4*float64(r.groupStates) &&
			r.addGroup(&group{units: members[root], letters: letters[root]}, nil) {
			continue
		}
		for _, u := range members[root] {
			r.soloOf[u] = newSolo(r.budget, r.space.Community, u, r.objective)
			r.replace(nil, r.soloOf[u].value(0))
		}
		for _, letter := range letters[root] {
			loose[letter] = true
		}
	}
	r.addStandIns(loose, bonds)
}

func (r *Relaxation) addGroup(g *group, tolls []toll) bool {
	if !r.solve(g, tolls) {
		return false
	}
	r.replace(nil, g.values[g.entry])
	for _, p := range g.projections {
		r.readers[p.conjunct] = append(r.readers[p.conjunct], g)
	}
	for _, set := range g.awaited {
		r.awaiter[set] = g
	}
	for _, u := range g.units {
		r.groupOf[u] = g
	}
	for _, letter := range g.letters {
		r.keeperOf[letter] = g
	}
	return true
}

func (r *Relaxation) addStandIns(loose []bool, bonds [][]int32) {
	tolls := make([]toll, len(loose))
	for _, move := range r.space.Moves[1:] {
		if loose[move.Letter] {
			r.budget.Tick(512 * len(move.Targets))
			tolls[move.Letter].lower(r.soloOf[move.Unit], move, &r.space.Labels[move.Label], r.objective)
		}
	}
	d := newDivision(len(loose), func(int) float64 { return 2 })
	for _, bond := range bonds {
		d.unite(slices.DeleteFunc(slices.Clone(bond), func(letter int32) bool { return !loose[letter] }), cheapGroup)
	}
	letters := make([][]int32, len(loose))
	for letter := range int32(len(loose)) {
		if loose[letter] {
			letters[d.find(letter)] = append(letters[d.find(letter)], letter)
			if r.objective == finding.Verdict {
				tolls[letter].cost = zero
			}
		}
	}
	for _, set := range letters {
		if set != nil {
			r.addGroup(&group{letters: set}, tolls)
		}
	}
}
