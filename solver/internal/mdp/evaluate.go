package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
	"example.com/compc/solver/internal/slab"
)

// maxFeedback is the size of a feedback set from which solving for all states at once is quicker.
const maxFeedback = 8

// evaluate sets x to the value of the policy in the component. One policy has far fewer cycles
// than all the choices together, so most states need only a backup.
func (e *exact) evaluate() {
	scratch := e.budget.Scope()
	defer scratch.Close()
	n := len(e.members)
	all, rows := budget.Make[int32](scratch, n), budget.Make[[]int32](scratch, n)
	arena := &slab.Arena[int32]{Budget: scratch}
	for i, s := range e.members {
		targets := e.choice(s).Targets()
		all[i], rows[i] = int32(i), arena.Make(len(targets))
		for k, t := range targets {
			rows[i][k] = e.local[t]
		}
	}
	members := e.members
	defer e.enter(members)
	for part := range graph.FindComponents(scratch, n, all, func(i int32) []int32 { return rows[i] }).All() {
		e.announce(0)
		for k, i := range part {
			part[k] = members[i]
		}
		if s := part[0]; len(part) == 1 {
			e.x[s] = e.backup(s, e.choice(s))
		} else {
			e.enter(part)
			e.evaluateCycles()
		}
	}
}

// evaluateCycles evaluates the policy in a component that it connects strongly.
func (e *exact) evaluateCycles() {
	scratch := e.budget.Scope()
	defer scratch.Close()
	feedback, rest := e.feedbackSet(scratch)
	if feedback == nil {
		// The solution has at least a bit for each state, and each bit takes a pass over them.
		e.announce(int64(len(e.members)) * int64(len(e.members)))
		system, rhs := e.equations(scratch)
		e.store(e.members, linear.SolveExact(scratch, system, rhs))
		return
	}
	system, rhs := e.feedbackEquations(scratch, feedback, rest)
	e.store(feedback, linear.SolveExact(scratch, system, rhs))
	for _, s := range rest {
		e.x[s] = e.backup(s, e.choice(s))
	}
}

func (e *exact) store(states []int32, values []*big.Rat) {
	for i, s := range states {
		e.x[s] = e.pool.Add(values[i])
	}
}

// feedbackSet returns a few members that meet every cycle of the policy, and the others, each after
// those that it leads to. It returns nil if it finds no such set. This is Kahn's topological sort,
// which takes the state that most others lead to whenever it is stuck.
func (e *exact) feedbackSet(b *budget.Budget) (feedback, rest []int32) {
	entries := budget.Make[int32](b, len(e.members))
	inside := func(s, t int32) bool { return t != s && e.local[t] != outside }
	for _, s := range e.members {
		for _, t := range e.choice(s).Targets() {
			if inside(s, t) {
				entries[e.local[t]]++
			}
		}
	}
	rest = budget.Make[int32](b, len(e.members))[:0]
	remove := func(s int32) {
		b.Tick(len(e.choice(s)))
		for _, t := range e.choice(s).Targets() {
			if !inside(s, t) {
				continue
			}
			entries[e.local[t]]--
			if entries[e.local[t]] == 0 {
				rest = append(rest, t)
			}
		}
	}
	for removed := 0; len(feedback)+len(rest) < len(e.members); {
		if len(feedback) == maxFeedback {
			return nil, nil
		}
		busiest := slices.Index(entries, slices.Max(entries))
		entries[busiest], feedback = 0, append(feedback, e.members[busiest])
		remove(e.members[busiest])
		for ; removed < len(rest); removed++ {
			remove(rest[removed])
		}
	}
	slices.Reverse(rest)
	return feedback, rest
}

// feedbackEquations writes the value of each feedback state in terms of the others. One pass over
// the rest gives the probability of coming to each of them next, and one what accrues until then.
func (e *exact) feedbackEquations(b *budget.Budget, feedback, rest []int32) (*linear.System[*big.Rat], []*big.Rat) {
	const accrued = -1
	values := budget.Make[linear.Number](b, len(e.members))
	pass := func(next int32) []*big.Rat {
		backup := func(s int32) linear.Number {
			weight := linear.Zero
			if next == accrued {
				weight = e.weight(s)
			}
			return e.backupWith(s, e.choice(s), weight, func(t int32) linear.Number {
				switch {
				case e.local[t] != outside:
					return values[e.local[t]]
				case next == accrued:
					return e.x[t]
				}
				return linear.Zero
			})
		}
		for _, s := range feedback {
			values[e.local[s]] = linear.Zero
		}
		if next != accrued {
			values[e.local[next]] = linear.One
		}
		for _, s := range rest {
			e.announce(0)
			values[e.local[s]] = backup(s)
		}
		column := make([]*big.Rat, len(feedback))
		for i, s := range feedback {
			column[i] = e.pool.Rat(backup(s))
		}
		return column
	}
	columns := make([][]*big.Rat, len(feedback))
	for j, s := range feedback {
		columns[j] = pass(s)
	}
	system := &linear.System[*big.Rat]{}
	for i := range feedback {
		exit := big.NewRat(1, 1)
		for j, column := range columns {
			exit.Sub(exit, column[i])
			if j != i && column[i].Sign() != 0 {
				system.Add(b, int32(j), column[i])
			}
		}
		system.End(b, exit)
	}
	return system, pass(accrued)
}

// equations writes an equation for each member.
func (e *exact) equations(b *budget.Budget) (*linear.System[*big.Rat], []*big.Rat) {
	system, rhs := &linear.System[*big.Rat]{}, budget.Make[*big.Rat](b, len(e.members))
	for i, s := range e.members {
		c := e.choice(s)
		exit, terms := new(big.Rat), []linear.Number{e.weight(s)}
		for k, t := range c.Targets() {
			p, term := e.graph.Labels[c.Label()].ExactProb[k], linear.None
			if e.local[t] == outside {
				exit.Add(exit, p)
				term = e.x[t]
			} else if t != s {
				system.Add(b, e.local[t], p)
			}
			terms = append(terms, term)
		}
		f := e.form(c.Label())
		rhs[i] = e.pool.Rat(e.pool.Combine(f.weights, terms, f.scale))
		b.Reserve(4*budget.MapEntry + rhs[i].Denom().BitLen()/4)
		system.End(b, exit)
	}
	return system, rhs
}
