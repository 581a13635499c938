package compiler

import (
	"context"
	"math/big"
	"slices"
	"strings"
	"time"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// A Decision tells whether an expect clause holds.
type Decision int

// The decisions.
const (
	// Undecided means that what is proven allows the clause both to hold and to fail.
	Undecided Decision = iota
	Holds
	Fails
)

// String returns "undecided", "holds" or "fails".
func (d Decision) String() string { return [...]string{"undecided", "holds", "fails"}[d] }

func decision(mayHold, mayFail bool) Decision {
	switch {
	case mayHold && mayFail:
		return Undecided
	case mayHold:
		return Holds
	default:
		return Fails
	}
}

// Decide checks an expect clause against what the answer proves. It solves nothing.
func (a *Answer) Decide(clause model.Expectation) Decision {
	truth := a.unrestricted()
	if clause.Quantity == model.OfVerdict {
		atLeast, atMost := truth.verdicts()
		if clause.Verdict == model.Impossible {
			return decision(atLeast == model.Impossible, atMost > model.Impossible)
		}
		return decision(atMost >= clause.Verdict, atLeast < clause.Verdict)
	}
	value := truth.quantity(clause)
	if value == nil {
		return Fails
	}
	less, equal, greater := value.signs(clause.Bound)
	mayHold, mayFail := false, value.assumed
	for sign, possible := range map[string]bool{"<": less, "=": equal, ">": greater} {
		accepted := strings.Contains(clause.Comparison, sign)
		mayHold = mayHold || possible && accepted
		mayFail = mayFail || possible && !accepted
	}
	return decision(mayHold, mayFail)
}

func (a *Answer) quantity(clause model.Expectation) *interval {
	if clause.Quantity == model.OfProbability {
		return a.probability()
	}
	return a.measure(quantityName(clause))
}

// unrestricted returns what a lower bound proves about the task itself.
func (a *Answer) unrestricted() *Answer {
	atLeast, atMost := a.verdicts()
	// An orchestrator can guess the automaton's run along any one run, so impossible stays so.
	if !a.LowerBound || atMost == model.Impossible {
		return a
	}
	truth := &Answer{minimize: a.minimize, hasWorth: a.hasWorth}
	truth.Result = solver.Result{Stochastic: a.Stochastic, AtLeast: atLeast, AtMost: model.Realizable}
	// A greater gain may come with any probability and any cost.
	if a.hasWorth {
		return truth
	}
	if p := a.probability(); p != nil {
		truth.Probability = &solver.Value{Low: p.Low, High: one()}
	}
	// The first objective bounds the true one only if its orchestrator is among those that compete
	// on it. The later ones bound nothing.
	if first := a.objective(0); first != nil && !first.assumed && atLeast >= model.AlmostSure {
		truth.Objectives = &solver.Objectives{Values: []*solver.Value{{Low: new(big.Rat), High: first.High}}}
	}
	return truth
}

// NeedsExact reports whether solving again with Options.Exact could decide one of the task's expect
// clauses that this answer leaves open: the work is complete, and the clause's bound lies within
// the value's. [Settle] acts on it.
func (a *Answer) NeedsExact(task *model.Task) bool {
	return a.Stopped == nil && slices.ContainsFunc(task.Expectations, func(clause model.Expectation) bool {
		if clause.Quantity == model.OfVerdict || a.Decide(clause) != Undecided {
			return false
		}
		value := a.quantity(clause)
		return value != nil && !value.Exact() && value.contains(clause.Bound)
	})
}

// Settle returns an answer that decides the task's expect clauses, if exact values would. That is
// the given answer when its bounds suffice, or when a budget stops the search for exact values. The
// options must be those that gave the answer.
func Settle(ctx context.Context, task *model.Task, answer *Answer, options Options) *Answer {
	if !answer.NeedsExact(task) {
		return answer
	}
	options.Exact, options.Gap = true, 0
	start := time.Now()
	exact := Solve(ctx, task, options)
	if exact.Stopped != nil {
		return answer
	}
	exact.Stats = answer.Stats
	exact.Stats.Phases = append(slices.Clip(answer.Stats.Phases), solver.Phase{Name: "exact values for expect", Time: time.Since(start)})
	return exact
}
