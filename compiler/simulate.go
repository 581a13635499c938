package compiler

import (
	"context"
	"errors"

	"example.com/compc/compiler/internal/study/sample"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// maxTraced bounds the steps that one trace lists.
const maxTraced = 1000

// The values of Simulation.Outcomes.
const (
	OutcomesByProbability = "probabilities"
	OutcomesUniform       = "uniform"
	OutcomesMixed         = "mixed"
)

// SimulateOptions adjust [Simulate].
type SimulateOptions struct {
	// Runs and MaxSteps, at which a run is cut off, must be above zero.
	Runs, MaxSteps int
	Seed           uint64
	// Traces asks for the steps of so many runs, from the first.
	Traces int
	// MaxMemory bounds the tally of costs, in bytes. Zero means no bound.
	MaxMemory int64
	// Progress, if set, is given the number of runs so far, never concurrently.
	Progress func(runs int)
}

// A Simulation sums up random runs of an orchestrator. It is also its own JSON form.
type Simulation struct {
	// Runs is the sum of Successes, Failures and Capped, which counts the runs that reached MaxSteps.
	Runs      int    `json:"runs"`
	Seed      uint64 `json:"seed"`
	MaxSteps  int    `json:"max_steps"`
	Successes int    `json:"successes"`
	Failures  int    `json:"failures"`
	Capped    int    `json:"capped"`
	// Outcomes tells how they were picked: by their probabilities, with equal chances as they have
	// none, or some in each way.
	Outcomes string `json:"outcomes"`
	// SuccessRate is nil if no run was made. Its interval allows for capped runs to end either way.
	SuccessRate *Estimate `json:"success_rate"`
	// MeanCost, Percentiles and Histogram are of the successful runs, and empty if there was none.
	MeanCost    *Estimate    `json:"mean_cost"`
	Percentiles []Percentile `json:"percentiles"`
	Histogram   []Bin        `json:"histogram"`
	Traces      []Trace      `json:"traces,omitempty"`
	// Stopped names the budget that ran out before all runs were made.
	Stopped string `json:"stopped,omitempty"`
}

// An Estimate is a sampled value with its 95% confidence interval. Low and High are nil if the
// sample is too small to give one.
type Estimate struct {
	Value float64  `json:"value"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
}

// A Percentile is the least cost that so many percent of the successful runs do not exceed.
type Percentile struct {
	Percent int     `json:"percent"`
	Cost    float64 `json:"cost"`
}

// A Bin counts the costs from From up to but without To. If the two are equal, it counts that cost.
type Bin struct {
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Count int     `json:"count"`
}

// A Trace is one run.
type Trace struct {
	// End is "success", "failure" or "capped".
	End  string  `json:"end"`
	Cost float64 `json:"cost"`
	// Length counts the run's steps, of which Steps has the first thousand.
	Length int         `json:"length"`
	Steps  []TraceStep `json:"steps"`
}

// A TraceStep is a request, the state in which the service landed, and what it cost.
type TraceStep struct {
	Service string  `json:"service"`
	Action  string  `json:"action"`
	State   string  `json:"state"`
	Cost    float64 `json:"cost"`
}

// Simulate samples runs of the orchestrator that [Build] gave for a task, on all cores. Unless a
// budget runs out, equal arguments give equal results.
func Simulate(ctx context.Context, task *model.Task, o *orchestrator.Orchestrator, options SimulateOptions) (*Simulation, error) {
	if options.Runs < 1 || options.MaxSteps < 1 {
		return nil, errors.New("a simulation needs at least one run and one step")
	}
	plan, err := sample.NewPlan(task, o)
	if err != nil {
		return nil, err
	}
	tally, stopped := plan.Sample(ctx, sample.Options{
		Runs: options.Runs, MaxSteps: options.MaxSteps, Seed: options.Seed, MaxMemory: options.MaxMemory, Progress: options.Progress,
	})
	if stopped != nil && !errors.Is(stopped, ctx.Err()) && !errors.Is(stopped, solver.ErrMemory) {
		return nil, stopped
	}
	s := &Simulation{
		Runs: tally.Runs, Seed: options.Seed, MaxSteps: options.MaxSteps,
		Successes: tally.Ends[sample.Success], Failures: tally.Ends[sample.Failure], Capped: tally.Ends[sample.Capped],
		Outcomes: outcomeRule(task, plan), Percentiles: []Percentile{}, Histogram: []Bin{},
	}
	if s.Runs > 0 {
		low, _ := sample.Wilson(s.Successes, s.Runs)
		_, high := sample.Wilson(s.Successes+s.Capped, s.Runs)
		s.SuccessRate = &Estimate{float64(s.Successes) / float64(s.Runs), new(sample.Round(low)), new(sample.Round(high))}
	}
	if costs := tally.Costs(); costs != nil {
		s.describe(costs)
	}
	untraced := s.trace(ctx, plan, min(options.Traces, s.Runs))
	s.Stopped = stopReason(errors.Join(stopped, untraced))
	return s, nil
}

func outcomeRule(task *model.Task, plan *sample.Plan) string {
	switch stated, unstated := plan.Odds(); {
	case stated && unstated:
		return OutcomesMixed
	case !stated && task.Nondeterministic():
		return OutcomesUniform
	default:
		return OutcomesByProbability
	}
}

func (s *Simulation) describe(costs *sample.Distribution) {
	mean := costs.Mean()
	s.MeanCost = &Estimate{Value: sample.Round(mean)}
	if margin, ok := costs.Margin(); ok {
		s.MeanCost.Low, s.MeanCost.High = new(sample.Round(max(0, mean-margin))), new(sample.Round(mean+margin))
	}
	for _, percent := range []int{0, 5, 25, 50, 75, 90, 95, 99, 100} {
		s.Percentiles = append(s.Percentiles, Percentile{percent, costs.Percentile(percent)})
	}
	for _, bin := range costs.Histogram() {
		s.Histogram = append(s.Histogram, Bin(bin))
	}
}

// trace makes the first runs again, and notes their steps.
func (s *Simulation) trace(ctx context.Context, plan *sample.Plan, runs int) error {
	ends := [...]string{sample.Success: orchestrator.Success, sample.Failure: orchestrator.Failure, sample.Capped: "capped"}
	walker := plan.Walker(s.Seed, s.MaxSteps)
	for number := range runs {
		steps := []TraceStep{}
		walker.Visit = func(step sample.Step) {
			if len(steps) < maxTraced {
				steps = append(steps, TraceStep(step))
			}
		}
		run, err := walker.Walk(ctx, number)
		if err != nil {
			return err
		}
		s.Traces = append(s.Traces, Trace{ends[run.End], sample.Round(run.Cost), run.Steps, steps})
	}
	return nil
}
