package relax

import (
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/community"
)

// maxIslandStates bounds what is solved exactly for an island or a stand-in.
const maxIslandStates = 1 << 15

// An island is a set of services that no conjunct connects to any other. As one group it loses
// nothing to the division, but it can be costly to solve. So it becomes a group only once its finer
// parts have promised too much. Then one knotty corner does not spoil the bound of a large task.
type island struct {
	units, letters   []int32
	blamed, tooLarge bool
}

type islands struct {
	all      []*island
	islandOf []*island // by unit
	fresh    bool      // some island has been blamed since the last refinement
}

func (p *plan) findIslands() {
	d := newDivision(len(p.space.Units), func(int) float64 { return 1 })
	for _, c := range p.space.Automaton.Conjuncts {
		var units []int32
		for _, letter := range slices.Concat(c.Classes...) {
			units = append(units, p.offerers[letter]...)
		}
		p.budget.Tick(16 * len(units))
		d.unite(units, unlimited)
	}
	for _, units := range p.offerers[automaton.Unnamed+1:] {
		d.unite(units, unlimited)
	}
	p.islandOf = make([]*island, len(p.space.Units))
	for u := range int32(len(p.islandOf)) {
		root := d.find(u)
		if p.islandOf[root] == nil {
			p.islandOf[root] = &island{}
			p.all = append(p.all, p.islandOf[root])
		}
		p.islandOf[u] = p.islandOf[root]
		p.islandOf[u].units = append(p.islandOf[u].units, u)
	}
	for letter, units := range p.offerers {
		if letter > automaton.Unnamed && len(units) > 0 {
			p.islandOf[units[0]].letters = append(p.islandOf[units[0]].letters, int32(letter))
		}
	}
}

// Blame notes that a move which its part wanted could not keep the bound.
func (r *Relaxation) Blame(move *community.Move) {
	if isle := r.islandOf[move.Unit]; !isle.blamed && isle.letters != nil && len(r.all) > 1 {
		isle.blamed, r.fresh = true, true
	}
}

// Refine returns a relaxation that has the blamed islands as groups, to be used in place of r. It
// returns nil if there is no new blame.
func (r *Relaxation) Refine() *Relaxation {
	if !r.fresh {
		return nil
	}
	r.fresh = false
	return r.relax()
}
