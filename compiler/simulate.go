package compiler

import (
	"context"
	"errors"
	"math"

	"example.com/compc/compiler/internal/explain/words"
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
	// Totals has the task's objectives, in order, and then each other measure.
	Totals []SampledTotal `json:"totals"`
	// Gain is over all runs that ended. It is nil unless the task is stochastic and has a worth.
	Gain   *Estimate `json:"gain,omitempty"`
	Traces []Trace   `json:"traces,omitempty"`
	// Stopped names the budget that ran out before all runs were made.
	Stopped string `json:"stopped,omitempty"`
}

// A SampledTotal has the means of an objective's or a measure's total in a run. Each is nil if no
// run ended that way.
type SampledTotal struct {
	Name      string `json:"name"`
	Objective bool   `json:"objective"`
	// Success and Failure are over the runs that ended so, and All over both kinds.
	Success *Estimate `json:"success"`
	Failure *Estimate `json:"failure"`
	All     *Estimate `json:"all"`
	// Greatest is of the successful runs.
	Greatest *float64 `json:"greatest"`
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

// A TraceStep is a request, what the service reported, and what it cost.
type TraceStep struct {
	Service string  `json:"service"`
	Action  string  `json:"action"`
	State   string  `json:"state"`
	Cost    float64 `json:"cost"`
	// Text has the names as the source spells them, as in "radio.dial -> idle".
	Text string `json:"text"`
}

// Simulate samples runs of the orchestrator that [Build] gave for a task, on all cores. A run begins
// at the task's Start, and ends at its first success. Unless a budget runs out, equal arguments give
// equal results.
func Simulate(ctx context.Context, task *model.Task, o *orchestrator.Orchestrator, options SimulateOptions) (*Simulation, error) {
	if options.Runs < 1 || options.MaxSteps < 1 {
		return nil, errors.New("a simulation needs at least one run and one step")
	}
	sampler, err := sample.New(task, o)
	if err != nil {
		return nil, err
	}
	tally, stopped := sampler.Sample(ctx, sample.Options{
		Runs: options.Runs, MaxSteps: options.MaxSteps, Seed: options.Seed, MaxMemory: options.MaxMemory, Progress: options.Progress,
	})
	if stopped != nil && !errors.Is(stopped, ctx.Err()) && !errors.Is(stopped, solver.ErrMemory) {
		return nil, stopped
	}
	s := &Simulation{
		Runs: tally.Runs, Seed: options.Seed, MaxSteps: options.MaxSteps,
		Successes: tally.Ends[sample.Success], Failures: tally.Ends[sample.Failure], Capped: tally.Ends[sample.Capped],
		Outcomes: outcomeRule(task, sampler), Percentiles: []Percentile{}, Histogram: []Bin{},
	}
	if s.Runs > 0 {
		low, _ := sample.Wilson(s.Successes, s.Runs)
		_, high := sample.Wilson(s.Successes+s.Capped, s.Runs)
		s.SuccessRate = &Estimate{float64(s.Successes) / float64(s.Runs), new(sample.Round(low)), new(sample.Round(high))}
	}
	if costs := tally.Costs(); costs != nil {
		s.describe(costs)
	}
	s.addTotals(task, sampler, tally)
	untraced := s.trace(sampler.Walker(ctx, s.Seed, s.MaxSteps, options.MaxMemory), min(options.Traces, s.Runs))
	s.Stopped = stopReason(errors.Join(stopped, untraced))
	return s, nil
}

func outcomeRule(task *model.Task, sampler *sample.Sampler) string {
	switch stated, unstated := sampler.Odds(); {
	case stated && unstated:
		return OutcomesMixed
	case !stated && task.Nondeterministic():
		return OutcomesUniform
	default:
		return OutcomesByProbability
	}
}

func (s *Simulation) addTotals(task *model.Task, sampler *sample.Sampler, tally *sample.Tally) {
	for i, objective := range sampler.Totals {
		success, failure := tally.Totals[i][sample.Success], tally.Totals[i][sample.Failure]
		all := success
		all.Merge(failure)
		total := SampledTotal{
			Name: objective.Name, Objective: i < len(task.Objectives()),
			Success: meanOf(success, 0), Failure: meanOf(failure, 0), All: meanOf(all, 0),
		}
		if success.Count > 0 {
			total.Greatest = new(sample.Round(success.Greatest))
		}
		if objective.Is(model.Cost) {
			s.MeanCost = total.Success
		}
		s.Totals = append(s.Totals, total)
	}
	if sampler.HasGain {
		s.Gain = meanOf(tally.Gain, math.Inf(-1))
	}
}

// meanOf returns the mean of values that cannot be below a floor, or nil if there is none.
func meanOf(m sample.Moments, floor float64) *Estimate {
	if m.Count == 0 {
		return nil
	}
	mean := &Estimate{Value: sample.Round(m.Mean)}
	if margin, ok := m.Margin(); ok {
		mean.Low, mean.High = new(sample.Round(max(floor, m.Mean-margin))), new(sample.Round(m.Mean+margin))
	}
	return mean
}

func (s *Simulation) describe(costs *sample.Distribution) {
	for _, percent := range []int{0, 5, 25, 50, 75, 90, 95, 99, 100} {
		s.Percentiles = append(s.Percentiles, Percentile{percent, costs.Percentile(percent)})
	}
	for _, bin := range costs.Histogram() {
		s.Histogram = append(s.Histogram, Bin(bin))
	}
}

// trace makes the first runs again, and notes their steps.
func (s *Simulation) trace(walker *sample.Walker, runs int) error {
	ends := [...]string{sample.Success: orchestrator.Success, sample.Failure: orchestrator.Failure, sample.Capped: "capped"}
	for number := range runs {
		steps := []TraceStep{}
		walker.Visit = func(step sample.Step) {
			if len(steps) < maxTraced {
				text := words.Request(step.Service, step.Action) + " -> " + words.Report(step.State)
				steps = append(steps, TraceStep{step.Service, step.Action, step.State, step.Cost, text})
			}
		}
		run, err := walker.Walk(number)
		if err != nil {
			return err
		}
		s.Traces = append(s.Traces, Trace{ends[run.End], sample.Round(run.Cost), run.Steps, steps})
	}
	return nil
}
