package compiler

import (
	"math/big"
	"slices"

	"example.com/compc/compiler/internal/decimal"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

// The codes of the diagnostics that [Answer.Diagnostics] gives.
const (
	CodeExpectFailed        = "expect-failed"
	CodeExpectUndecided     = "expect-undecided"
	CodeUnusedProbabilities = "unused-probabilities"
	CodeUnusedWorth         = "unused-worth"
)

// Diagnostics returns an error for each of the task's expect clauses that fails, a warning for
// each that is undecided, and hints if Options.WorstCase set probabilities or a worth aside. It
// solves nothing.
func (a *Answer) Diagnostics(task *model.Task) []diag.Diagnostic {
	var list []diag.Diagnostic
	if !a.Stochastic && !task.Nondeterministic() && hasChance(task) {
		list = append(list, diag.Diagnostic{
			Severity: diag.Hint, Code: CodeUnusedProbabilities, Span: task.Span,
			Message: "probabilities are unused, because the task is solved for the worst case",
		})
	}
	if !a.Stochastic && !task.Nondeterministic() && task.Worth != nil {
		list = append(list, diag.Diagnostic{
			Severity: diag.Hint, Code: CodeUnusedWorth, Span: task.Worth.Span,
			Message: "`worth` is unused, because the task is solved for the worst case",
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

func quantityName(clause model.Expectation) string {
	switch clause.Quantity {
	case model.OfProbability:
		return "probability"
	case model.OfMeasure:
		return clause.Measure
	default:
		return model.Cost
	}
}

func wanted(clause model.Expectation) string {
	if clause.Quantity == model.OfVerdict {
		return clause.Verdict.String()
	}
	return quantityName(clause) + " " + clause.Comparison + " " + literal(clause.Bound)
}

// literal writes a number as a user would have: as a decimal if a short one is exact.
func literal(x *big.Rat) string {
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
	name, value := quantityName(clause), truth.quantity(clause)
	switch {
	case value == nil && clause.Quantity == model.OfProbability:
		return "the task is nondeterministic, so it has no probability"
	case value == nil && !slices.ContainsFunc(a.objectives(), func(o model.Objective) bool { return o.Is(name) }):
		return "the task does not minimize " + name + " by itself"
	case value == nil:
		return verdict + ", so it has no " + name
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
	case a.OutOfBudget():
		return "solving stopped too early"
	case a.Stopped != nil:
		return "solving stopped at the gap, and a smaller one might tell"
	case a.LowerBound:
		return "the NFA gives only a lower bound, and the default automaton would tell"
	default:
		return "it takes the exact value, which was not found within the budget"
	}
}
