package compiler

import (
	"context"

	"example.com/compc/lang/model"
)

// Remarks returns, a sentence each, what a reader of the verdict and the values alone would miss:
// that the plan may retry for ever, or that worth made it accept a risk or not start at all.
func (a *Answer) Remarks() []string {
	var remarks []string
	if a.Retries {
		remarks = append(remarks, "this plan may retry for ever; --worst-case gives one that is sure to succeed")
	}
	greatest := a.greatestProbability()
	switch {
	case a.notWorthStarting():
		remarks = append(remarks, "not worth starting: success would cost more than it is worth, so the plan gives up")
	case greatest.proven() && a.probability().High.Cmp(greatest.Low) < 0:
		remarks = append(remarks, "this plan accepts a risk that costs too much to avoid; without worth, "+greatest.brief("P", " = "))
	}
	return remarks
}

func (a *Answer) notWorthStarting() bool {
	atLeast, _ := a.verdicts()
	return a.hasWorth && atLeast >= model.Possible && a.probability().High.Sign() == 0
}

// greatestProbability returns what a task with worth could reach at any price, or nil if that is
// unknown or the task has no worth.
func (a *Answer) greatestProbability() *interval {
	if atLeast, _ := a.verdicts(); a.hasWorth && atLeast >= model.AlmostSure {
		return point(one())
	}
	return a.greatest
}

// AssessRisk returns an answer whose Remarks tell whether worth accepts a risk that could be
// avoided. Unless the verdict shows that, it solves the task again without the clause. The options
// must be those that gave the answer.
func AssessRisk(ctx context.Context, task *model.Task, answer *Answer, options Options) *Answer {
	if !answer.hasWorth || answer.Stopped != nil || answer.Verdict != model.Possible || answer.notWorthStarting() {
		return answer
	}
	atAnyPrice := *task
	atAnyPrice.Worth, atAnyPrice.Minimize = nil, task.Objectives()[:1]
	options.Exact, options.Progress = false, nil
	assessed := *answer
	assessed.greatest = Solve(ctx, &atAnyPrice, options).probability()
	return &assessed
}
