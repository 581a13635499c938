package automaton

import "example.com/compc/lang/model"

// Mentioned returns, in increasing order, the letters that concern the atoms of one of the formulas
// that the alphabet was made for. It counts no work.
func (al *Alphabet) Mentioned(f *model.Formula) []int32 {
	var atoms []int32
	seen := map[*model.Formula]bool{nil: true}
	var visit func(*model.Formula)
	visit = func(f *model.Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		if id, isAtom := al.numbers[atomOf(f)]; isAtom {
			atoms = append(atoms, id)
		}
		visit(f.Left)
		visit(f.Right)
	}
	visit(f)
	return gather(al.meeting, atoms)
}
