// Package relax bounds the value of a product state from the optimistic side.
//
// It divides the services into parts and solves each alone, exactly, under what the task implies
// of that part's letters: each conjunct with all other letters erased, and the landmarks. A
// successful run of the whole is a successful run of every part, and a move belongs to one part.
// Hence the verdict is at most the worst of the parts', the probability is at most the product of
// theirs, and the worst-case cost is at least the sum. An orchestrator that attains that product
// makes only moves that keep each part's probability, so its expected cost given success is also
// at least the sum.
//
// Limits, and what is ensured of runs that fail, are left out. That only adds orchestrators.
//
// If the task only orders the parts' work, these bounds are the true values.
//
// # Terms
//
//   - A landmark is a set of letters of which every accepted trace must yet have one.
//   - A part is a group or a singleton.
//   - A group is some letters with all the services that offer them, under the task's projection
//     onto those letters.
//   - A singleton is one service under no task. It only has to reach a final state.
//   - The marginal of a letter is the least that one use of it adds to any singleton's value.
//   - A surrogate is a one-state service that offers letters at their marginals. It takes the place
//     of their services in a group, where those are too many to solve together.
//   - A component is a set of services that no conjunct connects to any other.
//   - The regret of a move is how much worse it is than the best move of its part.
//   - A bound is loose in a state if no move attains it.
package relax

import (
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/product"
)

// A Relaxation bounds the states of a space that has a deterministic automaton and no symmetry.
// It stays at the last state that it was asked about, and updates only the parts that differ.
type Relaxation struct {
	*analysis

	groupOf       []*group     // by unit
	singletonOf   []*singleton // by unit
	groupOfLetter []*group     // by letter

	readers    [][]*group // by conjunct
	groupOfSet []*group   // by landmark set

	// The last state, with the landmarks that were pending in it, and its parts' values together.
	key         []uint64
	pending     []bool
	probability *big.Rat
	amounts     Amounts
	verdicts    [model.Realizable + 1]int
	regrets     []knownRegret // by label
	visits      int64
}

// An analysis is what a relaxation shares with its refinements.
type analysis struct {
	budget      *budget.Budget
	space       *product.Space
	root        int32
	objective   finding.Objective
	offerers    [][]int32 // by letter: the units that offer it
	landmarks   *automaton.Landmarks
	setsFrom    [][]int32 // by letter: the demandable sets that start with it
	groupStates int
	components
}

// New divides the space, whose initial state is root, into groups of at most groupStates states.
// It returns nil if no run can succeed.
func New(b *budget.Budget, space *product.Space, root int32, objective finding.Objective, groupStates int) *Relaxation {
	a := space.Automaton
	offerers, offered := make([][]int32, a.Letters), make([]bool, a.Letters)
	for u, unit := range space.Units {
		for _, letter := range unit.Letters {
			offerers[letter], offered[letter] = append(offerers[letter], int32(u)), true
		}
	}
	if !a.Viable(offered) {
		return nil
	}
	p := &analysis{
		budget: b, space: space, root: root, objective: objective, offerers: offerers, groupStates: groupStates,
		landmarks: automaton.NewLandmarks(a), setsFrom: make([][]int32, a.Letters),
	}
	for set, letters := range p.landmarks.Sets {
		if p.landmarks.Demandable[set] {
			p.setsFrom[letters[0]] = append(p.setsFrom[letters[0]], int32(set))
		}
	}
	if !p.landmarks.Visit(a.Start) {
		return nil
	}
	p.findComponents()
	return p.relax()
}

func (p *analysis) relax() *Relaxation {
	a, units := p.space.Automaton, len(p.space.Units)
	r := &Relaxation{
		analysis: p, key: p.space.Key(p.root), probability: one, amounts: noAmounts, regrets: make([]knownRegret, len(p.space.Labels)),
		groupOf: make([]*group, units), singletonOf: make([]*singleton, units), groupOfLetter: make([]*group, a.Letters),
		readers: make([][]*group, len(a.Conjuncts)), groupOfSet: make([]*group, len(p.landmarks.Sets)),
	}
	p.landmarks.Visit(a.Start)
	for _, urgency := range p.landmarks.Urgency {
		r.pending = append(r.pending, urgency > 0)
	}
	r.divide()
	return r
}

// visit moves to a state, and reports whether its landmarks can still be met.
func (r *Relaxation) visit(s int32) bool {
	last, key := r.key, r.space.Key(s)
	if !r.landmarks.Visit(r.space.Task(key)) {
		return false
	}
	r.key, r.visits = key, r.visits+1
	r.budget.Tick(len(r.pending))
	for set, urgency := range r.landmarks.Urgency {
		if r.pending[set] != (urgency > 0) {
			r.pending[set] = urgency > 0
			r.refresh(r.groupOfSet[set])
		}
	}
	for conjunct := range r.space.Automaton.Changed(r.space.Task(last), r.space.Task(key)) {
		for _, g := range r.readers[conjunct] {
			r.refresh(g)
		}
	}
	for u := range r.space.Moved(last, key) {
		if part := r.singletonOf[u]; part != nil {
			r.replace(part.value(r.space.State(u, last)), part.value(r.space.State(u, key)))
		}
		r.refresh(r.groupOf[u])
	}
	return true
}

// replace changes one part's value in the total. A new part's old value is nil.
func (r *Relaxation) replace(old, v *Value) {
	if v == old {
		return
	}
	r.verdicts[v.Verdict]++
	if old == nil {
		old = Won
	} else {
		r.verdicts[old.Verdict]--
	}
	if v.Probability.Cmp(old.Probability) != 0 {
		ratio := new(big.Rat).Quo(v.Probability, old.Probability)
		r.probability = ratio.Mul(ratio, r.probability)
		linear.Charge(r.budget, r.probability)
	}
	r.amounts = r.amounts.plus(v.Amounts.minus(old.Amounts))
	for _, amount := range r.amounts {
		linear.Charge(r.budget, amount)
	}
}

// Bound returns a value that is no worse than that of a state.
func (r *Relaxation) Bound(s int32) *Value {
	if r.space.Lost(s) {
		return Lost
	}
	if possible := r.visit(s); !possible || r.verdicts[model.Impossible] > 0 {
		return Lost
	}
	verdict := model.Possible
	for verdict < model.Realizable && r.verdicts[verdict] == 0 {
		verdict++
	}
	r.budget.Tick(128)
	return newValue(verdict, r.probability, r.amounts)
}
