package compiler

import (
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

var stopWords = map[string]string{
	StoppedByTime:      "out of time",
	StoppedByMemory:    "out of memory",
	StoppedByInterrupt: "interrupted",
}

// Summary returns the answer in one short line, such as "realizable · P = 1 · cost 3.12". A value
// that is cut to six digits is marked with ≈, and one that is not proven is given by its bounds.
// Unfinished work that has a plan ends with its gap.
func (a *Answer) Summary() string {
	parts := []string{a.Verdict.String()}
	atLeast, atMost := a.verdicts()
	if a.Verdict == model.Unknown && (atLeast > model.Impossible || atMost < model.Realizable) {
		parts[0] += " (" + verdictRange(atLeast, atMost) + ")"
	}
	parts = append(parts, a.probability().brief("P", " = "))
	for i, objective := range a.objectives() {
		name := objective.Name
		if !a.Stochastic {
			name = "worst-case " + name
		}
		parts = append(parts, a.objective(i).brief(name, " "))
	}
	parts = append(parts, a.gain().brief("gain", " "))
	if a.notWorthStarting() {
		parts = append(parts, "not worth starting")
	}
	parts = append(parts, a.planSummary()...)
	if a.LowerBound {
		parts = append(parts, "lower bound")
	}
	parts = append(parts, stopWords[stopReason(a.Stopped)])
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func verdictRange(atLeast, atMost model.Verdict) string {
	switch {
	case atLeast == atMost:
		return atLeast.String()
	case atMost == model.Realizable:
		return "at least " + atLeast.String()
	case atLeast == model.Impossible:
		return "at most " + atMost.String()
	default:
		return atLeast.String() + " or " + atMost.String()
	}
}

// brief states what is known of the named value, or nothing if nothing is.
func (i *interval) brief(name, equals string) string {
	if i == nil {
		return ""
	}
	if i.proven() {
		n := roundBelowOne(i.number().Rat(), briefDigits)
		if !i.contains(n.Rat()) {
			equals = " ≈ "
		}
		return name + equals + n.String()
	}
	low, high := i.outward(briefDigits)
	knowsLow, knowsHigh := low != "0", high != "" && (name != "P" || high != "1")
	switch {
	case knowsLow && knowsHigh:
		return low + " ≤ " + name + " ≤ " + high
	case knowsLow:
		return name + " ≥ " + low
	case knowsHigh:
		return name + " ≤ " + high
	default:
		return ""
	}
}

func stopReason(err error) string {
	switch {
	case err == nil:
		return ""
	case errors.Is(err, solver.ErrGap):
		return StoppedByGap
	case errors.Is(err, solver.ErrMemory):
		return StoppedByMemory
	case errors.Is(err, context.DeadlineExceeded):
		return StoppedByTime
	default:
		return StoppedByInterrupt
	}
}
