package solver

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/search"
)

func load(t testing.TB, text string) *model.Task {
	t.Helper()
	program := lang.Load("test.comp", []byte(text), lang.Options{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("%+v in\n%s", program.Diagnostics, text)
	}
	return program.Spec.Tasks[0]
}

// searchAlone runs the engine that small specs would otherwise never reach, and shows watch every
// partial result.
func searchAlone(task *model.Task, options Options, groupStates int, watch func(Result)) *Answer {
	return solve(context.Background(), task, options, func(j *job, b *budget.Budget) error {
		j.request.Report = func(f finding.Finding) {
			j.ledger.record(f)
			watch(j.ledger.result())
		}
		return budget.Run(func() { j.search(b, &search.Search{GroupStates: groupStates}) })
	})
}

func values(r Result) []*Value { return []*Value{r.Probability, r.ExpectedCost, r.WorstCaseCost} }

// contradiction tells how a result, which may be partial, conflicts with the exact one.
func contradiction(got, truth Result) string {
	if truth.Verdict < got.AtLeast || truth.Verdict > got.AtMost {
		return fmt.Sprintf("verdict from %v to %v, want %v", got.AtLeast, got.AtMost, truth.Verdict)
	}
	for i, v := range values(got) {
		if want := values(truth)[i]; v != nil && want != nil && (v.Low.Cmp(want.Low) > 0 || v.High != nil && v.High.Cmp(want.Low) < 0) {
			return fmt.Sprintf("value %d from %v to %v, want %v", i, v.Low, v.High, want.Low)
		}
	}
	return ""
}

// shortfall tells how an answer fails to be the complete and right one.
func shortfall(got *Answer, truth Result, options Options) string {
	if got.Stopped != nil || got.Verdict != truth.Verdict {
		return fmt.Sprintf("verdict %v (stopped: %v), want %v", got.Verdict, got.Stopped, truth.Verdict)
	}
	if got.Retries != truth.Retries && !options.VerdictOnly {
		return fmt.Sprintf("retries is %v, want %v", got.Retries, truth.Retries)
	}
	for i, v := range values(got.Result) {
		wanted := values(truth)[i] != nil && !options.VerdictOnly
		if (v != nil) != wanted || wanted && (!v.Tight() || options.Exact && !v.Exact()) {
			return fmt.Sprintf("value %d is %v, want %v", i, v, values(truth)[i])
		}
	}
	return contradiction(got.Result, truth)
}

func cases(usual int) int {
	if factor, err := strconv.Atoi(os.Getenv("COMPC_SOAK")); err == nil {
		return usual * factor
	}
	return usual
}

func TestEnginesAgreeWithTheFullProduct(t *testing.T) {
	t.Run("machines", func(t *testing.T) {
		compareEngines(t, structuredSpec, cases(250),
			"impossible", "possible", "almost_sure", "realizable", "symmetry", "forced moves", "retired services", "dead ends")
	})
	t.Run("mined models", func(t *testing.T) {
		compareEngines(t, minedSpec, cases(150), "impossible", "realizable", "dead ends")
	})
}

// compareEngines checks total random specs, among which each of kinds, a verdict or a rule, must show.
func compareEngines(t *testing.T, spec func(*rand.Rand) string, total int, kinds ...string) {
	t.Helper()
	seen := map[string]int{}
	for seed := range total {
		text := spec(rand.New(rand.NewPCG(uint64(seed), 1)))
		task, worstCase := load(t, text), seed%7 == 0
		truth := Solve(t.Context(), task, Options{Full: true, Exact: true, WorstCase: worstCase}).Result
		seen[truth.Verdict.String()]++
		for _, options := range []Options{{Controller: true}, {Exact: true, Controller: true}, {VerdictOnly: true}} {
			options.WorstCase = worstCase
			check := func(engine, fault string) {
				if fault != "" {
					t.Fatalf("seed %d, %s with %+v: %s\n%s", seed, engine, options, fault, text)
				}
			}
			reduced := Solve(t.Context(), task, options)
			check("enumeration", shortfall(reduced, truth, options))
			check("enumeration", misbehaviour(task, reduced, truth, options))
			// Small groups force stand-ins on some or all of the services.
			for _, groupStates := range []int{0, 1 + seed%2*8} {
				searched := searchAlone(task, options, groupStates, func(r Result) { check("unfinished search", contradiction(r, truth)) })
				check("search", shortfall(searched, truth, options))
				check("search", misbehaviour(task, searched, truth, options))
			}
			for _, rule := range reduced.Stats.Rules {
				seen[rule]++
			}
		}
	}
	for _, kind := range kinds {
		if seen[kind] < total/50 {
			t.Errorf("only %d of %d specs show %q", seen[kind], total, kind)
		}
	}
}

// misbehaviour tells how an answer's controller misses the truth. It writes the controller and the
// services that it drives as one service with no choices, whose answer is then what it achieves.
func misbehaviour(task *model.Task, answer *Answer, truth Result, options Options) string {
	if wanted := options.Controller && truth.Verdict != model.Impossible; (answer.Controller != nil) != wanted {
		return fmt.Sprint("controller ", answer.Controller)
	}
	if answer.Controller == nil {
		return ""
	}
	driven, fault := drive(task, answer.Controller)
	if fault != "" {
		return fault
	}
	alone := &model.Task{Services: []*model.Service{driven}, Requirements: task.Requirements, Ignored: task.Ignored}
	got := Solve(context.Background(), alone, Options{Full: true, Exact: true, WorstCase: !truth.Stochastic})
	// The cheapest orchestrator may retry where a dearer one is sure.
	if got.Verdict != truth.Verdict && (!truth.Stochastic || got.Verdict < model.AlmostSure) {
		return fmt.Sprintf("the controller is %v, want %v", got.Verdict, truth.Verdict)
	}
	for i, want := range values(truth) {
		if want == nil {
			continue
		}
		have := values(got.Result)[i].Low
		near := &Value{want.Low, new(big.Rat).Set(have)}
		if order := have.Cmp(want.Low); order != 0 && (i != 1 || options.Exact || order < 0 || !near.Tight()) {
			return fmt.Sprintf("the controller's value %d is %v, want %v", i, have, want.Low)
		}
	}
	return ""
}

func drive(task *model.Task, c *Controller) (driven *model.Service, fault string) {
	type place struct {
		node   int
		states string
	}
	start := make([]byte, len(task.Services))
	for i, service := range task.Services {
		start[i] = byte(service.Initial)
	}
	places := []place{{0, string(start)}}
	number := map[place]int{places[0]: 0}
	driven = &model.Service{}
	for len(driven.States) < len(places) {
		at := places[len(driven.States)]
		node, state := c.Nodes[at.node], model.State{Final: c.Nodes[at.node].Success}
		for i, service := range task.Services {
			state.Final = state.Final && service.States[at.states[i]].Final
			for _, transition := range service.States[at.states[i]].Transitions {
				if service != node.Service || transition.Action != node.Action {
					continue
				}
				if len(node.Next) != len(transition.Outcomes) {
					return nil, "the controller misses an outcome"
				}
				outcomes := transition.Outcomes
				transition.Outcomes = nil
				for _, outcome := range outcomes {
					next := place{-1, at.states[:i] + string(rune(outcome.Target)) + at.states[i+1:]}
					for _, edge := range node.Next {
						if edge.State == outcome.Target {
							next.node = edge.Node
						}
					}
					if _, ok := number[next]; !ok {
						number[next], places = len(places), append(places, next)
					}
					transition.Outcomes = append(transition.Outcomes, model.Outcome{Target: number[next], Probability: outcome.Probability})
				}
				state.Transitions = append(state.Transitions, transition)
			}
		}
		if node.Service != nil && state.Transitions == nil {
			return nil, "the controller asks for what is not on offer"
		}
		driven.States = append(driven.States, state)
	}
	return driven, ""
}
