package relax

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/problem"
)

// A Candidate is a move with an estimate of its value, which is usually optimistic.
type Candidate struct {
	Move     *problem.Move
	Estimate Estimate

	// Each of these is less for the move that should go first among equals.
	deviates, idle, urgency int32
}

func flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}

// Preferred reports whether the policy of the move's part takes it.
func (c Candidate) Preferred() bool { return c.deviates == 0 }

// Rank orders the options of a state whose bound is v. Among moves that look equally good it
// prefers one that a part's own policy takes, then one that finishes what a service has begun,
// and then one of a part whose landmark is due. That keeps few parts in progress at a time, so
// that runs with different outcomes soon meet again.
func (r *Relaxation) Rank(s int32, v *Value, objective finding.Objective) iter.Seq[Candidate] {
	r.visit(s)
	key, effects, options := r.space.Key(s), r.space.Effects(s), r.space.Options(s)
	candidates, bound := make([]Candidate, len(options)), v.As(objective)
	for i, move := range options {
		regret, taken, g := r.regret(objective, move)
		busy := r.space.Busy(move.Unit, key)
		if g != nil {
			busy = busy || slices.ContainsFunc(g.units, func(u int32) bool { return r.space.Busy(u, key) })
		}
		candidates[i] = Candidate{move, bound.plus(regret), flag(!taken), flag(!busy), r.due(g, effects)}
		if !bound.Below(candidates[i].Estimate) {
			candidates[i].Estimate = bound
		}
	}
	r.budget.Tick(16 * len(options))
	return func(yield func(Candidate) bool) {
		// The first is usually all that is needed.
		for i := range candidates {
			if i == 2 {
				r.budget.Tick(64 * len(candidates))
				slices.SortFunc(candidates[i:], compare)
			}
			for k := i + 1; i < 2 && k < len(candidates); k++ {
				if compare(candidates[k], candidates[i]) < 0 {
					candidates[i], candidates[k] = candidates[k], candidates[i]
				}
			}
			if !yield(candidates[i]) {
				return
			}
		}
	}
}

func compare(x, y Candidate) int {
	if x.Estimate != y.Estimate {
		if order := flag(y.Estimate.Below(x.Estimate)) - flag(x.Estimate.Below(y.Estimate)); order != 0 {
			return int(order)
		}
	}
	return int(cmp.Or(x.deviates-y.deviates, x.idle-y.idle, x.urgency-y.urgency, x.Move.Label-y.Move.Label))
}

// A knownRegret is that of a move when it was last asked for, which few steps change.
type knownRegret struct {
	entry     int32
	taken     bool
	objective finding.Objective
	regret    Estimate
}

// regret estimates how much a move loses against the bound, from the parts that it belongs to.
func (r *Relaxation) regret(objective finding.Objective, move *problem.Move) (regret Estimate, taken bool, g *group) {
	g = r.groupOf[move.Unit]
	if g != nil {
		memo := &r.regrets[move.Label]
		if memo.entry != g.entry || memo.objective != objective {
			unit := g.space.Units[slices.Index(g.units, move.Unit)]
			memo.entry, memo.objective = g.entry, objective
			memo.regret, memo.taken = g.regret(objective, unit.States[move.From].Moves[move.Index].Label)
		}
		return memo.regret, memo.taken, g
	}
	regret, taken = r.singletonOf[move.Unit].regret(objective, move)
	g = r.groupOfLetter[move.Letters[0]]
	if g != nil {
		label := g.space.Units[0].States[0].Moves[g.local(move.Letters[0])-automaton.Local(0)].Label
		more, preferred := g.regret(objective, label)
		charged := Backup(objective, &g.graph.Labels[label], func(i int) *Value { return []*Value{Won, Lost}[i] })
		return regret.plus(more).minus(charged), taken || preferred, g
	}
	return regret, taken, nil
}

// due returns the urgency of the group's first landmark on which the task can move now.
func (r *Relaxation) due(g *group, effects *automaton.EffectVector) int32 {
	const ready = automaton.Allowed | automaton.Moves
	first := int32(math.MaxInt32)
	if g == nil {
		return first
	}
	for _, set := range g.landmarkSets {
		if r.landmarks.Urgency[set] > 0 && slices.ContainsFunc(r.landmarks.Sets[set], func(l int32) bool { return effects.Of(l)&ready == ready }) {
			first = min(first, r.landmarks.Urgency[set])
		}
	}
	return first
}
