package compiler

import (
	"context"
	"encoding/json"
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

func ratOf(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

// between reads "low..high", "low.." or one number. An empty text gives nil.
func between(text string) *solver.Value {
	if text == "" {
		return nil
	}
	low, high, isRange := strings.Cut(text, "..")
	if !isRange {
		high = low
	}
	return &solver.Value{Low: ratOf(low), High: ratOf(high)}
}

func stochastic(verdict model.Verdict, probability, cost string) *Answer {
	return &Answer{Result: solver.Result{
		Stochastic: true, Verdict: verdict, AtLeast: verdict, AtMost: verdict,
		Probability: between(probability), ExpectedCost: between(cost),
	}}
}

func game(verdict model.Verdict, cost string) *Answer {
	return &Answer{Result: solver.Result{Verdict: verdict, AtLeast: verdict, AtMost: verdict, WorstCaseCost: between(cost)}}
}

func unfinished(a *Answer, atLeast, atMost model.Verdict, reason error) *Answer {
	a.AtLeast, a.AtMost, a.Stopped = atLeast, atMost, reason
	return a
}

func lowerBound(a *Answer) *Answer {
	a.LowerBound = true
	return a
}

var nearlyOne = "0." + strings.Repeat("9", 40)

func minimizing(a *Answer, namesAndValues ...string) *Answer {
	a.Objectives = &solver.Objectives{}
	for pair := range slices.Chunk(namesAndValues, 2) {
		a.minimize = append(a.minimize, model.Alone(pair[0]))
		a.Objectives.Values = append(a.Objectives.Values, between(pair[1]))
	}
	return a
}

func gaining(a *Answer, gain string) *Answer {
	a.hasWorth, a.Gain = true, between(gain)
	return a
}

func withPlan(a *Answer, probability, cost, gain, gap string) *Answer {
	a.Plan = &solver.Plan{Probability: between(probability), Cost: between(cost), Gain: between(gain), Gap: ratOf(gap)}
	return a
}

func TestSummaryAndReport(t *testing.T) {
	for _, c := range []struct {
		answer          *Answer
		summary, report string
	}{
		{
			stochastic(model.Realizable, "1", "3.1199999999999997..3.1200000000000006"),
			"realizable · P = 1 · cost 3.12", `"probability":1,"expected_cost":3.12,"worst_case_cost":null}`,
		},
		{stochastic(model.AlmostSure, "1", "306/19"), "almost_sure · P = 1 · cost ≈ 16.1053", `"expected_cost":16.1052631578947,`},
		{stochastic(model.Impossible, "0", ""), "impossible · P = 0", `"probability":0,"expected_cost":null`},
		{stochastic(model.Possible, "1e-600", "1e600"), "possible · P = 1e-600 · cost 1e600", `"probability":1e-600,"expected_cost":1e600`},
		{stochastic(model.Possible, nearlyOne, "0"), "possible · P ≈ 0.999999999999999 · cost 0", `"probability":0.999999999999999,`},
		{stochastic(model.Possible, "0.9999999999..1", "2"), "possible · P = 0.9999999999 · cost 2", `"probability":0.9999999999,`},
		{game(model.Realizable, "24"), "realizable · worst-case cost 24", `"probability":null,"expected_cost":null,"worst_case_cost":24}`},
		{
			minimizing(stochastic(model.Realizable, "1", "3"), "time", "12.5", "cost", "3"), "realizable · P = 1 · time 12.5 · cost 3",
			`"expected_cost":3,"worst_case_cost":null,"objectives":[{"name":"time","value":12.5},{"name":"cost","value":3}]}`,
		},
		{minimizing(game(model.Realizable, ""), "time", "9"), "realizable · worst-case time 9", `"worst_case_cost":null,"objectives":[{"name":"time","value":9}]`},
		{minimizing(game(model.Possible, ""), "time", ""), "possible", `"objectives":[{"name":"time","value":null}]`},
		{gaining(stochastic(model.Possible, "0.9", "2.9"), "-2.00000000001..-1.99999999999"), "possible · P = 0.9 · cost 2.9 · gain -2", `"expected_gain":-2}`},
		{gaining(stochastic(model.Realizable, "0.5", "1"), "4"), "realizable · P = 0.5 · cost 1 · gain 4", `too much to avoid; without worth, P = 1"`},
		{gaining(stochastic(model.Realizable, "0", "0"), "0"), "realizable · P = 0 · cost 0 · gain 0 · not worth starting", `"remarks":["not worth starting`},
		{
			withPlan(unfinished(stochastic(model.AlmostSure, "1", "300..304"), model.AlmostSure, model.AlmostSure, solver.ErrGap), "1", "304", "", "1/75"),
			"almost_sure · P = 1 · 300 ≤ cost ≤ 304 · gap 1.34%", `"expected_cost":{"low":300,"high":304},"worst_case_cost":null},"plan":{"probability":1,"objective":304,"gap":0.0134}}`,
		},
		{
			withPlan(unfinished(stochastic(model.Possible, "0.5..0.6", "7.."), model.Possible, model.Possible, solver.ErrMemory), "0.5", "8..9", "", ""),
			"possible · 0.5 ≤ P ≤ 0.6 · cost ≥ 7 · plan's cost ≤ 9 · out of memory", `"plan":{"probability":0.5,"objective":9}`,
		},
		{
			withPlan(unfinished(gaining(stochastic(model.Possible, "", ""), "-4/3..-1"), model.Possible, model.Possible, solver.ErrGap), "", "", "-4/3", "1/3"),
			"possible · -1.33334 ≤ gain ≤ -1 · gap 33.4%", `"stopped":"gap"`,
		},
		{game(model.Possible, ""), "possible", `"worst_case_cost":null}`},
		{lowerBound(stochastic(model.Possible, "0.6", "3")), "possible · P = 0.6 · cost 3 · lower bound", `"lower_bound":true`},
		{
			unfinished(stochastic(model.Unknown, "1/3..2/3", "7.."), model.Possible, model.AlmostSure, context.DeadlineExceeded),
			"unknown (possible or almost_sure) · 0.333333 ≤ P ≤ 0.666667 · cost ≥ 7 · out of time",
			`"verdict":"unknown","probability":null,"expected_cost":null,"worst_case_cost":null,"stopped":"timeout",` +
				`"bounds":{"verdict":{"low":"possible","high":"almost_sure"},` +
				`"probability":{"low":0.333333333333333,"high":0.666666666666667},"expected_cost":{"low":7},"worst_case_cost":null}}`,
		},
		{
			// Tight bounds prove nothing while the task may lack the cost.
			unfinished(game(model.Unknown, "5"), model.Impossible, model.Realizable, solver.ErrMemory),
			"unknown · 5 ≤ worst-case cost ≤ 5 · out of memory", `"worst_case_cost":null,"stopped":"memory"`,
		},
		{
			unfinished(stochastic(model.Unknown, "", ""), model.AlmostSure, model.Realizable, context.Canceled),
			"unknown (at least almost_sure) · P = 1 · interrupted", `"probability":1,"expected_cost":null`,
		},
	} {
		if got := c.answer.Summary(); got != c.summary {
			t.Errorf("summary is %q, want %q", got, c.summary)
		}
		got, err := json.Marshal(c.answer.Report(&model.Task{Name: "t"}, ReportOptions{}))
		if err != nil || !strings.Contains(string(got), c.report) {
			t.Errorf("%s: report is %s (%v), want it to hold %s", c.summary, got, err, c.report)
		}
	}
}

func clauseOf(text string) model.Expectation {
	words := strings.Fields(text)
	for v := model.Impossible; v <= model.Realizable; v++ {
		if text == v.String() {
			return model.Expectation{Verdict: v}
		}
	}
	quantity := map[string]model.Quantity{"probability": model.OfProbability, "cost": model.OfCost, "time": model.OfMeasure}[words[0]]
	return model.Expectation{Quantity: quantity, Measure: words[0], Comparison: words[1], Bound: ratOf(words[2])}
}

func TestDecide(t *testing.T) {
	rounded := stochastic(model.Possible, "0.79999999999..0.80000000001", "3.11999999999..3.12000000001")
	stopped := unfinished(game(model.Unknown, "5..9"), model.Possible, model.Realizable, context.Canceled)
	nfa := lowerBound(stochastic(model.Possible, "0.6", "3"))
	sureNFA := lowerBound(stochastic(model.AlmostSure, "1", "3"))
	for _, c := range []struct {
		answer *Answer
		clause string
		want   Decision
		says   string
	}{
		{rounded, "possible", Holds, ""},
		{rounded, "almost_sure", Fails, "expected almost_sure, but the task is possible"},
		{rounded, "impossible", Fails, "the task is possible"},
		{rounded, "probability > 0.7", Holds, ""},
		{rounded, "probability >= 0.9", Fails, "expected probability >= 0.9, but the probability is 0.8"},
		{rounded, "probability >= 0.8", Undecided, "exact value"},
		{rounded, "cost == 3.12", Undecided, ""},
		{rounded, "cost < -1/3", Fails, "cost < -1/3, but the cost is 3.12"},
		{stochastic(model.Possible, "0.9999999999..1", "1"), "probability < 1", Holds, ""},
		{stochastic(model.Possible, "0.9999999999..1", "1"), "probability == 1", Fails, "is 0.9999999999"},
		{stochastic(model.Realizable, "1", "3.12"), "cost < 3.12", Fails, "the cost is exactly 3.12"},
		{stochastic(model.Realizable, "1", "3.12"), "cost <= 3.12", Holds, ""},
		{stochastic(model.Realizable, "1", "3.12000000000000000001"), "cost <= 3.12", Fails, "just above 3.12"},
		{stochastic(model.Realizable, "1", nearlyOne), "cost == 1", Fails, "is 0.999999999999999"},
		{stochastic(model.Impossible, "0", ""), "impossible", Holds, ""},
		{stochastic(model.Impossible, "0", ""), "cost >= 0", Fails, "the task is impossible, so it has no cost"},
		{game(model.Realizable, "4"), "probability == 1", Fails, "has no probability"},
		{game(model.AlmostSure, ""), "cost >= 0", Fails, "has no cost"},
		{minimizing(game(model.Realizable, "4"), "cost", "4", "time", "20"), "time == 20", Holds, ""},
		{minimizing(game(model.Realizable, "4"), "cost", "4", "time", "20"), "time < 20", Fails, "the time is exactly 20"},
		{minimizing(game(model.Realizable, ""), "time", "20"), "cost < 9", Fails, "does not minimize cost"},
		{lowerBound(minimizing(game(model.Realizable, "4"), "cost", "4", "time", "20")), "time <= 20", Undecided, ""},
		{lowerBound(gaining(stochastic(model.Possible, "0.6", "3"), "1")), "probability >= 0.6", Undecided, ""},
		{gaining(stochastic(model.AlmostSure, "0", "0"), "0"), "probability == 0", Holds, ""},
		{stopped, "possible", Holds, ""},
		{stopped, "realizable", Undecided, "stopped"},
		{stopped, "cost <= 10", Undecided, ""},
		{stopped, "cost <= 4", Fails, "between 5 and 9"},
		{unfinished(stochastic(model.Possible, "", ""), model.Possible, model.Possible, solver.ErrMemory), "probability == 1", Fails, "above 0 and below 1"},
		{nfa, "probability >= 0.6", Holds, ""},
		{nfa, "probability == 0.6", Undecided, "lower bound"},
		{nfa, "probability >= 0.9", Undecided, ""},
		{nfa, "probability < 0.5", Fails, "between 0.6 and 1"},
		{nfa, "realizable", Undecided, ""},
		{nfa, "impossible", Fails, "at least possible"},
		{nfa, "cost <= 3", Undecided, ""},
		{nfa, "cost > 3", Undecided, ""},
		{sureNFA, "cost <= 3", Holds, ""},
		{sureNFA, "cost == 3", Undecided, ""},
		{sureNFA, "cost > 3", Fails, ""},
		{lowerBound(game(model.AlmostSure, "")), "cost <= 3", Undecided, ""},
	} {
		clause := clauseOf(c.clause)
		if got := c.answer.Decide(clause); got != c.want {
			t.Errorf("%s: %s %v, want %v", c.answer.Summary(), c.clause, got, c.want)
		}
		list := c.answer.Diagnostics(&model.Task{Expectations: []model.Expectation{clause}})
		if (len(list) == 0) != (c.want == Holds) || len(list) > 0 && !strings.Contains(list[0].Message, c.says) {
			t.Errorf("%s: %s gives %v, want %q", c.answer.Summary(), c.clause, list, c.says)
		}
	}
}
