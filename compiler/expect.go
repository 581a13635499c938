package compiler

import (
	"context"
	"math/big"
	"slices"
	"strings"
	"time"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// The codes of the diagnostics that [Answer.Diagnostics] gives.
const (
	CodeExpectFailed        = "expect-failed"
	CodeExpectUndecided     = "expect-undecided"
	CodeUnusedProbabilities = "unused-probabilities"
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
	value := truth.quantity(clause.Quantity)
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

func (a *Answer) quantity(q model.Quantity) *interval {
	if q == model.OfProbability {
		return a.probability()
	}
	return a.cost()
}

// unrestricted returns what a lower bound proves about the task itself.
func (a *Answer) unrestricted() *Answer {
	atLeast, atMost := a.verdicts()
	// An orchestrator can guess the automaton's run along any one run, so impossible stays so.
	if !a.LowerBound || atMost == model.Impossible {
		return a
	}
	truth := &Answer{Result: solver.Result{Stochastic: a.Stochastic, AtLeast: atLeast, AtMost: model.Realizable}}
	if p := a.probability(); p != nil {
		truth.Probability = &solver.Value{Low: p.Low, High: one()}
	}
	// A cost bounds the true one only if its orchestrator is among those that compete on cost.
	if cost := a.cost(); cost != nil && !cost.assumed && atLeast >= model.AlmostSure {
		ceiling := &solver.Value{Low: new(big.Rat), High: cost.High}
		truth.ExpectedCost, truth.WorstCaseCost = ceiling, ceiling
	}
	return truth
}

// Settle returns an answer that decides the task's expect clauses, if exact values would. That is
// the given answer when its bounds suffice, or when a budget stops the search for exact values. The
// options must be those that gave the answer.
func Settle(ctx context.Context, task *model.Task, answer *Answer, options Options) *Answer {
	needsExact := func(clause model.Expectation) bool {
		if clause.Quantity == model.OfVerdict || answer.Decide(clause) != Undecided {
			return false
		}
		value := answer.quantity(clause.Quantity)
		return value != nil && !value.Exact() && value.contains(clause.Bound)
	}
	if answer.Stopped != nil || !slices.ContainsFunc(task.Expectations, needsExact) {
		return answer
	}
	options.Exact = true
	start := time.Now()
	exact := Solve(ctx, task, options)
	if exact.Stopped != nil {
		return answer
	}
	exact.Stats = answer.Stats
	exact.Stats.Phases = append(slices.Clip(answer.Stats.Phases), solver.Phase{Name: "exact values for expect", Time: time.Since(start)})
	return exact
}

// Diagnostics returns an error for each of the task's expect clauses that fails, a warning for
// each that is undecided, and a hint if Options.WorstCase set probabilities aside. It solves nothing.
func (a *Answer) Diagnostics(task *model.Task) []diag.Diagnostic {
	var list []diag.Diagnostic
	if !a.Stochastic && !task.Nondeterministic() && hasChance(task) {
		list = append(list, diag.Diagnostic{
			Severity: diag.Hint, Code: CodeUnusedProbabilities, Span: task.Span,
			Message: "probabilities are unused, because the task is solved for the worst case",
		})
	}
	for _, clause := range task.Expectations {
		switch a.Decide(clause) {
		case Holds:
		case Fails:
			list = append(list, diag.Diagnostic{
				Severity: diag.Error, Code: CodeExpectFailed, Span: clause.Span,
				Message: "expected " + wanted(clause) + ", but " + a.actual(clause),
			})
		case Undecided:
			list = append(list, diag.Diagnostic{
				Severity: diag.Warning, Code: CodeExpectUndecided, Span: clause.Span,
				Message: "cannot decide " + wanted(clause) + ": " + a.obstacle(),
			})
		}
	}
	return list
}

// hasChance reports whether some transition has several outcomes.
func hasChance(task *model.Task) bool {
	for _, service := range task.Services {
		for _, state := range service.States {
			if slices.ContainsFunc(state.Transitions, func(t model.Transition) bool { return len(t.Outcomes) > 1 }) {
				return true
			}
		}
	}
	return false
}

func quantityName(q model.Quantity) string {
	if q == model.OfProbability {
		return "probability"
	}
	return "cost"
}

func wanted(clause model.Expectation) string {
	if clause.Quantity == model.OfVerdict {
		return clause.Verdict.String()
	}
	return quantityName(clause.Quantity) + " " + clause.Comparison + " " + literal(clause.Bound)
}

// literal writes a number as a user would have: as a decimal if a short one is exact.
func literal(x *big.Rat) string {
	if x.Sign() < 0 {
		return "-" + literal(new(big.Rat).Neg(x))
	}
	n := decimal.Round(x, decimal.Digits, decimal.Nearest)
	switch {
	case n.Rat().Cmp(x) == 0:
		return n.String()
	case x.Num().BitLen()+x.Denom().BitLen() <= 256:
		return x.RatString()
	default:
		return "about " + n.String()
	}
}

// actual says why a clause fails.
func (a *Answer) actual(clause model.Expectation) string {
	truth := a.unrestricted()
	verdict := "the task is " + verdictRange(truth.verdicts())
	if clause.Quantity == model.OfVerdict {
		return verdict
	}
	name, value := quantityName(clause.Quantity), truth.quantity(clause.Quantity)
	switch {
	case value == nil && clause.Quantity == model.OfProbability:
		return "the task is nondeterministic, so it has no probability"
	case value == nil:
		return verdict + ", so it has no cost"
	case !value.proven():
		return "the " + name + " is " + value.describeBounds()
	}
	shown := value.number()
	less, equal, _ := value.signs(clause.Bound)
	switch side := shown.Rat().Cmp(clause.Bound); {
	case equal:
		return "the " + name + " is exactly " + literal(clause.Bound)
	// The digits shown would seem to meet the clause.
	case less && side >= 0:
		return "the " + name + " is just below " + literal(clause.Bound)
	case !less && side <= 0:
		return "the " + name + " is just above " + literal(clause.Bound)
	default:
		return "the " + name + " is " + shown.String()
	}
}

func (i *interval) describeBounds() string {
	low, high := i.outward(decimal.Digits)
	from, to := "at least "+low, "at most "+high
	if i.lowOpen {
		from = "above " + low
	}
	if i.highOpen {
		to = "below " + high
	}
	switch {
	case high == "":
		return from
	case i.lowOpen || i.highOpen:
		return from + " and " + to
	default:
		return "between " + low + " and " + high
	}
}

// obstacle says why a clause is undecided.
func (a *Answer) obstacle() string {
	switch {
	case a.Stopped != nil:
		return "solving stopped too early"
	case a.LowerBound:
		return "the NFA gives only a lower bound, and the default automaton would tell"
	default:
		return "it takes the exact value, which was not found within the budget"
	}
}
