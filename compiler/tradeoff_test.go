package compiler_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

// randomPlant has states s0 to s3, loops, free actions and many ties.
func randomPlant(random *rand.Rand) string {
	names := []string{"s0", "s1", "s2", "s3", "won", "won", "lost"}
	text := "service s {\n"
	for i, name := range names[:4] {
		text += map[bool]string{true: "initial "}[i == 0] + "state " + name + " {\n"
		for action := range 1 + random.IntN(3) {
			x, y, p := names[random.IntN(7)], names[random.IntN(7)], 1+random.IntN(4)
			outcomes := fmt.Sprintf("%s: %d / 5 | %s: %d / 5", x, p, y, 5-p)
			if x == y {
				outcomes = x
			}
			text += fmt.Sprintf("  a%d -> %s cost %d, time %d\n", action, outcomes, random.IntN(3)*random.IntN(9), random.IntN(9))
		}
		text += "}\n"
	}
	return text + "final state won\nstate lost\n}\n"
}

func taskOf(t *testing.T, spec string) *model.Task {
	t.Helper()
	program := compiler.Load("a.comp", []byte(spec), compiler.LoadOptions{})
	if len(program.Spec.Tasks) == 0 {
		t.Fatalf("%v in\n%s", program.Diagnostics, spec)
	}
	return program.Spec.Tasks[0]
}

// expectation solves x = reward + P x for a policy, which has a transition or nil for each state. It
// returns nil if the policy can go on for ever.
func expectation(policy []*model.Transition, reward func(state int) *big.Rat) []*big.Rat {
	n := len(policy)
	rows := make([][]*big.Rat, n)
	for i, t := range policy {
		for range n {
			rows[i] = append(rows[i], new(big.Rat))
		}
		rows[i] = append(rows[i], new(big.Rat).Set(reward(i)))
		rows[i][i].SetInt64(1)
		for j := 0; t != nil && j < len(t.Outcomes); j++ {
			cell := rows[i][t.Outcomes[j].Target]
			cell.Sub(cell, t.Outcomes[j].Probability)
		}
	}
	for i := range n {
		if rows[i][i].Sign() == 0 {
			return nil
		}
		for j := range n {
			factor := new(big.Rat).Quo(rows[j][i], rows[i][i])
			for k := i; j != i && factor.Sign() != 0 && k <= n; k++ {
				rows[j][k].Sub(rows[j][k], new(big.Rat).Mul(factor, rows[i][k]))
			}
		}
	}
	values := make([]*big.Rat, n)
	for i := range n {
		values[i] = new(big.Rat).Quo(rows[i][n], rows[i][i])
	}
	return values
}

type pair [2]*big.Rat

// allPlans returns, for each policy of a lone service, its cost over all runs with its chance of
// failure and, if it has the greatest probability, its cost and time given success.
func allPlans(s *model.Service) (byWorth, byMeasures []pair) {
	policy, greatest := make([]*model.Transition, len(s.States)), new(big.Rat)
	var choose func(state int)
	choose = func(state int) {
		if state < len(policy) {
			for i := -1; i < len(s.States[state].Transitions); i++ {
				policy[state] = nil
				if i >= 0 {
					policy[state] = &s.States[state].Transitions[i]
				}
				choose(state + 1)
			}
			return
		}
		chances := expectation(policy, func(i int) *big.Rat { return big.NewRat(map[bool]int64{true: 1}[s.States[i].Final], 1) })
		if chances == nil {
			return
		}
		p := chances[s.Initial]
		total := func(measure string, givenSuccess bool) *big.Rat {
			return expectation(policy, func(i int) *big.Rat {
				switch {
				case policy[i] == nil:
					return new(big.Rat)
				case givenSuccess:
					return new(big.Rat).Mul(policy[i].Amount(measure), new(big.Rat).Quo(chances[i], p))
				}
				return policy[i].Amount(measure)
			})[s.Initial]
		}
		byWorth = append(byWorth, pair{total("cost", false), new(big.Rat).Sub(big.NewRat(1, 1), p)})
		if p.Cmp(greatest) > 0 {
			greatest, byMeasures = p, nil
		}
		if p.Sign() > 0 && p.Cmp(greatest) == 0 {
			byMeasures = append(byMeasures, pair{total("cost", true), total("time", true)})
		}
	}
	choose(0)
	return byWorth, byMeasures
}

// lowerHull returns the corners at which some weighted sum of the two is least.
func lowerHull(points []pair) (corners []pair) {
	slices.SortFunc(points, func(a, b pair) int { return 2*a[0].Cmp(b[0]) + a[1].Cmp(b[1]) })
	slope := func(a, b pair) *big.Rat {
		return new(big.Rat).Quo(new(big.Rat).Sub(b[1], a[1]), new(big.Rat).Sub(b[0], a[0]))
	}
	for _, p := range points {
		n := len(corners)
		if n > 0 && p[1].Cmp(corners[n-1][1]) >= 0 {
			continue
		}
		for n > 1 && slope(corners[n-2], corners[n-1]).Cmp(slope(corners[n-1], p)) >= 0 {
			n--
		}
		corners = append(corners[:n], p)
	}
	return corners
}

func TestTradeoffAgreesWithBruteForce(t *testing.T) {
	inner := 0
	for seed := range uint64(60) {
		plant := randomPlant(rand.New(rand.NewPCG(seed, 12)))
		task := taskOf(t, plant+"task t {}")
		byWorth, byMeasures := allPlans(task.Services[0])
		if byMeasures == nil {
			byWorth = nil // An impossible task has nothing to trade.
		}
		for between, plans := range map[[2]string][]pair{{}: byWorth, {"cost", "time"}: byMeasures} {
			front, err := compiler.Tradeoff(t.Context(), task, compiler.TradeoffOptions{Options: compiler.Options{Exact: true}, Between: between})
			if err != nil || front.Stopped != "" {
				t.Fatalf("seed %d: %v, %+v", seed, err, front)
			}
			var got []pair
			for _, c := range front.Points {
				x, _ := new(big.Rat).SetString(c.Exact.Values["cost"])
				y, ok := new(big.Rat).SetString(c.Exact.Values["time"])
				if !ok {
					y, _ = new(big.Rat).SetString(c.Exact.Probability)
					y.Sub(big.NewRat(1, 1), y)
				}
				got = append(got, pair{x, y})
				checkClause(t, plant, c)
			}
			if want := lowerHull(plans); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("seed %d, between %q: got %v, want %v, for\n%s", seed, between, got, want, plant)
			}
			inner += max(0, len(got)-2)
		}
	}
	if inner < 20 {
		t.Errorf("only %d corners lie between two others, so the cases are too easy", inner)
	}
}

func checkClause(t *testing.T, plant string, c compiler.Corner) {
	t.Helper()
	task := taskOf(t, plant+"task t { "+c.Clause+" }")
	report := compiler.Solve(t.Context(), task, compiler.Options{Exact: true}).Report(task, compiler.ReportOptions{Exact: true})
	same := *report.Exact.Probability == c.Exact.Probability && *report.Exact.ExpectedCost == c.Exact.Values["cost"]
	for i, objective := range report.Objectives {
		same = same && (objective.Name != "time" || *(*report.Exact.Objectives)[i] == c.Exact.Values["time"])
	}
	if !same {
		t.Errorf("%s does not give %+v, for\n%s", c.Clause, *c.Exact, plant)
	}
}

func TestTradeoffKeepsItsCornersWhenStopped(t *testing.T) {
	plant := "service s { initial state idle {\n"
	for i := 1; i <= 9; i++ {
		plant += fmt.Sprintf("a%d -> won: %d%% | lost: %d%% cost %d / 7\n", i, 10*i, 100-10*i, i*i)
	}
	plant += "} final state won state lost }\n"
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := compiler.TradeoffOptions{Options: compiler.Options{Exact: true}, Found: func(corners int) {
		if corners == 4 {
			cancel()
		}
	}}
	front, err := compiler.Tradeoff(ctx, taskOf(t, plant+"task t {}"), options)
	if err != nil || front.Stopped != compiler.StoppedByInterrupt || len(front.Points) < 4 || len(front.Points) > 9 {
		t.Fatalf("got %+v and %v", front, err)
	}
	for _, c := range front.Points {
		checkClause(t, plant, c)
	}
	if plot := string(front.SVG()); strings.Count(plot, `class="corner"`) != len(front.Points) || !strings.Contains(plot, "corners may be missing") {
		t.Errorf("the plot is\n%s", plot)
	}
}
