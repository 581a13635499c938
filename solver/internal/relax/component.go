package relax

import (
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// maxComponentStates bounds what is solved exactly for a component or a surrogate.
const maxComponentStates = 1 << 15

// A component is a set of services that no conjunct connects to any other. As one group it loses
// nothing to the division, but it can be costly to solve. So it becomes a group only once the bound
// of its finer parts has proved loose. Then a few coupled services do not spoil a large task's bound.
type component struct {
	units, letters  []int32
	loose, tooLarge bool
}

type components struct {
	all         []*component
	componentOf []*component // by unit
	fresh       bool         // some component has been marked since the last refinement
}

func (p *analysis) findComponents() {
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
	p.componentOf = make([]*component, len(p.space.Units))
	for u := range int32(len(p.componentOf)) {
		root := d.find(u)
		if p.componentOf[root] == nil {
			p.componentOf[root] = &component{}
			p.all = append(p.all, p.componentOf[root])
		}
		p.componentOf[u] = p.componentOf[root]
		p.componentOf[u].units = append(p.componentOf[u].units, u)
	}
	for letter, units := range p.offerers {
		if letter > automaton.Unnamed && len(units) > 0 {
			p.componentOf[units[0]].letters = append(p.componentOf[units[0]].letters, int32(letter))
		}
	}
}

// MarkLoose notes that the bound was loose in a state where the policy of a part took this move.
func (r *Relaxation) MarkLoose(move *problem.Move) {
	if comp := r.componentOf[move.Unit]; !comp.loose && comp.letters != nil && len(r.all) > 1 {
		comp.loose, r.fresh = true, true
	}
}

// Refine returns a relaxation that has the marked components as groups, to be used in place of r. It
// returns nil if none has been marked since the last time.
func (r *Relaxation) Refine() *Relaxation {
	if !r.fresh {
		return nil
	}
	r.fresh = false
	return r.relax()
}
