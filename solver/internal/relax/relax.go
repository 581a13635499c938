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
// If the task only orders the parts' work, these bounds are the true values.
package relax

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/budget"
	"example.com/compc/solver/internal/community"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/product"
)

// A Relaxation bounds the states of a space that has a deterministic automaton and no symmetry.
// It stays at the last state that it was asked about, and updates only the parts that differ.
type Relaxation struct {
	budget    *budget.Budget
	space     *product.Space
	objective finding.Objective
	landmarks *automaton.Landmarks
	setsFrom  [][]int32 // by letter: the demandable sets that start with it
	start     []uint64

	groups   []*group
	solos    []*solo
	groupOf  []*group // by unit
	soloOf   []*solo  // by unit
	keeperOf []*group // by letter

	task     int32
	possible bool
	urgency  []int32  // by landmark set: its place among those pending, from 1, or else 0
	values   []*Value // of the groups, and then of the solos
	chance   *big.Rat
	cost     *big.Rat
}

// New divides the space, whose initial state is root. It returns nil if no run can succeed.
func New(b *budget.Budget, space *product.Space, root int32, objective finding.Objective) *Relaxation {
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
	r := &Relaxation{
		budget: b, space: space, objective: objective, landmarks: automaton.NewLandmarks(a),
		setsFrom: make([][]int32, a.Letters), start: space.Key(root), task: automaton.Dead, chance: one, cost: zero,
		groupOf: make([]*group, len(space.Units)), soloOf: make([]*solo, len(space.Units)), keeperOf: make([]*group, a.Letters),
	}
	r.urgency = make([]int32, len(r.landmarks.Sets))
	for set, letters := range r.landmarks.Sets {
		if r.landmarks.Demandable[set] {
			r.setsFrom[letters[0]] = append(r.setsFrom[letters[0]], int32(set))
		}
	}
	if r.findLandmarks(a.Start); !r.possible {
		return nil
	}
	r.divide(offerers)
	r.values = slices.Repeat([]*Value{Won}, len(r.groups)+len(r.solos))
	return r
}

func (r *Relaxation) findLandmarks(task int32) {
	if task == r.task {
		return
	}
	var pending []int32
	pending, r.possible = r.landmarks.Pending(task)
	r.task = task
	clear(r.urgency)
	for i, set := range pending {
		r.urgency[set] = int32(i + 1)
	}
}

// visit moves to a state, and reports whether the landmarks leave it any hope.
func (r *Relaxation) visit(s int32) bool {
	key := r.space.Key(s)
	if r.findLandmarks(r.space.Task(key)); !r.possible {
		return false
	}
	r.budget.Tick(16 * len(r.values))
	for i, g := range r.groups {
		r.locate(g, key)
		r.replace(i, r.value(g))
	}
	for i, part := range r.solos {
		r.replace(len(r.groups)+i, part.value(r.space.State(part.unit, key)))
	}
	return true
}

func (r *Relaxation) replace(part int, v *Value) {
	old := r.values[part]
	if r.values[part] = v; v == old {
		return
	}
	if v.Chance.Cmp(old.Chance) != 0 {
		ratio := new(big.Rat).Quo(v.Chance, old.Chance)
		r.chance = ratio.Mul(ratio, r.chance)
		linear.Charge(r.budget, r.chance)
	}
	change := new(big.Rat).Sub(v.Cost, old.Cost)
	r.cost = change.Add(change, r.cost)
	linear.Charge(r.budget, r.cost)
}

// Bound returns a value that is no worse than that of a state.
func (r *Relaxation) Bound(s int32) *Value {
	if !r.visit(s) {
		return Lost
	}
	total := &Value{Verdict: model.Realizable, Chance: r.chance, Cost: r.cost}
	for _, v := range r.values {
		total.Verdict, total.Rough = min(total.Verdict, v.Verdict), total.plus(v.Rough)
	}
	if total.Verdict == model.Impossible {
		return Lost
	}
	return total
}

// A Candidate is a move with a guess at its value, which is seldom too bad.
type Candidate struct {
	Move  *community.Move
	Guess Rough

	// Each of these is less for the move that should go first among equals.
	deviates, idle, urgency int32
}

func flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// Rank orders the options of a state whose bound is v. Among moves that look equally good it
// prefers one that a part's own policy takes, then one that finishes what a service has begun,
// and then one of a part whose landmark is due. That keeps few parts in progress at a time, so
// that runs with different outcomes soon meet again.
func (r *Relaxation) Rank(s int32, v *Value, objective finding.Objective) []Candidate {
	r.visit(s)
	key, effects, options := r.space.Key(s), r.space.Effects(s), r.space.Options(s)
	candidates := make([]Candidate, len(options))
	for i, move := range options {
		regret, taken, g := r.regret(objective, move)
		busy := r.space.Busy(move.Unit, key)
		if g != nil {
			busy = busy || slices.ContainsFunc(g.units, func(u int32) bool { return r.space.Busy(u, key) })
		}
		candidates[i] = Candidate{move, v.As(objective).plus(regret), flag(!taken), flag(!busy), r.due(g, effects)}
		if !v.As(objective).Below(candidates[i].Guess) {
			candidates[i].Guess = v.As(objective)
		}
	}
	r.budget.Tick(96 * len(options))
	slices.SortStableFunc(candidates, func(x, y Candidate) int {
		return cmp.Or(
			int(flag(y.Guess.Below(x.Guess))-flag(x.Guess.Below(y.Guess))),
			cmp.Compare(x.deviates, y.deviates), cmp.Compare(x.idle, y.idle), cmp.Compare(x.urgency, y.urgency),
		)
	})
	return candidates
}

// regret guesses how much a move loses against the bound, from the parts that it belongs to.
func (r *Relaxation) regret(objective finding.Objective, move *community.Move) (regret Rough, taken bool, g *group) {
	if g = r.groupOf[move.Unit]; g != nil {
		unit := g.space.Units[slices.Index(g.units, move.Unit)]
		regret, taken = g.regret(objective, unit.States[move.From].Moves[move.Index].Label)
		return regret, taken, g
	}
	regret, taken = r.soloOf[move.Unit].regret(objective, move)
	if g = r.keeperOf[move.Letter]; g != nil {
		label := g.space.Units[0].States[0].Moves[g.local(move.Letter)-automaton.Local(0)].Label
		more, wanted := g.regret(objective, label)
		charged := Backup(objective, &g.graph.Labels[label], func(i int) *Value { return []*Value{Won, Lost}[i] })
		return regret.plus(more).minus(charged), taken || wanted, g
	}
	return regret, taken, nil
}

// due returns the urgency of the group's first landmark on which the task can move now.
func (r *Relaxation) due(g *group, effects []automaton.Effect) int32 {
	const ready = automaton.Allowed | automaton.Moves
	first := int32(math.MaxInt32)
	if g == nil {
		return first
	}
	for _, set := range g.awaited {
		if r.urgency[set] > 0 && slices.ContainsFunc(r.landmarks.Sets[set], func(l int32) bool { return effects[l]&ready == ready }) {
			first = min(first, r.urgency[set])
		}
	}
	return first
}
