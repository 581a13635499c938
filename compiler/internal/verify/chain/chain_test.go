package chain

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
	"example.com/compc/solver/budget"
)

// A testGraph has two more states than transitions: success and then failure.
type testGraph struct {
	transitions []model.Transition
	successors  [][]int32
}

func (g *testGraph) Len() int               { return len(g.transitions) + 2 }
func (g *testGraph) Succeeded(s int32) bool { return int(s) == len(g.transitions) }

func (g *testGraph) Transition(s int32) *model.Transition {
	if int(s) >= len(g.transitions) {
		return nil
	}
	return &g.transitions[s]
}

func (g *testGraph) Successors(s int32) []int32 {
	if int(s) >= len(g.successors) {
		return nil
	}
	return g.successors[s]
}

// add appends a state. Its last target takes what the chances of the others leave.
func (g *testGraph) add(cost int, targets []int, chances ...*big.Rat) {
	transition, left := model.Transition{Cost: big.NewRat(int64(cost), 1)}, big.NewRat(1, 1)
	var successors []int32
	for i, target := range targets {
		p := left
		if i < len(chances) {
			p, left = chances[i], new(big.Rat).Sub(left, chances[i])
		}
		transition.Outcomes = append(transition.Outcomes, model.Outcome{Probability: p})
		successors = append(successors, int32(target))
	}
	g.transitions, g.successors = append(g.transitions, transition), append(g.successors, successors)
}

func rat(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

func ofCost(exact bool) Query {
	return Query{Objectives: []model.Objective{model.Alone(model.Cost)}, Exact: exact}
}

func chainOf(t *testing.T, g Graph) *Chain { return New(budget.New(t.Context(), 0), g) }

func checkValue(t *testing.T, name string, got *solver.Value, want *big.Rat) {
	t.Helper()
	if !got.Tight() || got.Low.Cmp(want) > 0 || got.High.Cmp(want) < 0 {
		text := func(x *big.Rat) string { return new(big.Float).SetRat(x).Text('g', 20) }
		t.Errorf("the %s is in [%s, %s], want %s", name, text(got.Low), text(got.High), text(want))
	}
}

func TestWideNumbersRoundWithinTheirBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() wide {
		mantissas := []uint64{1 << 63, math.MaxUint64, 1<<63 | random.Uint64(), 1<<63 | random.Uint64()}
		return wide{mantissas[random.IntN(4)], random.Int64N(3) * (random.Int64N(100) - 50)}
	}
	for range 5000 {
		x, y := draw(), draw()
		if x.less(y) != (x.rat().Cmp(y.rat()) < 0) {
			t.Fatalf("%v < %v is %t", x, y, x.less(y))
		}
		quotient := new(big.Rat).Quo(x.rat(), y.rat())
		for name, c := range map[string]struct {
			got  wide
			want *big.Rat
		}{
			"sum":        {x.add(y), new(big.Rat).Add(x.rat(), y.rat())},
			"product":    {x.mul(y), new(big.Rat).Mul(x.rat(), y.rat())},
			"quotient":   {x.quo(y), quotient},
			"conversion": {wideOf(quotient), quotient},
		} {
			checkValue(t, name, bounds(c.got.rat(), rounding), c.want)
			if c.got.mantissa < 1<<63 {
				t.Fatalf("the %s of %v and %v is not normalised", name, x, y)
			}
		}
	}
}

// expander returns one component that elimination fills. Every so many states may leave it.
func expander(seed uint64, size, every int, exit *big.Rat) *testGraph {
	g, random := &testGraph{}, rand.New(rand.NewPCG(seed, 2))
	for s := range size {
		targets := []int{(s + 1) % size, random.IntN(size), random.IntN(size)}
		chances := []*big.Rat{big.NewRat(1+random.Int64N(3), 10), big.NewRat(1, 5)}
		if s%every == 0 {
			targets, chances = append([]int{size + s/every%2}, targets...), append([]*big.Rat{exit}, chances...)
		}
		g.add(random.IntN(3), targets, chances...)
	}
	return g
}

func TestIterationAgreesWithFractions(t *testing.T) {
	for seed, exit := range []string{"1/4", "1/1000", "1e-25"} {
		c := chainOf(t, expander(uint64(seed), 50, 7, rat(exit)))
		want := c.Values(ofCost(true))
		// Iterating on all the rows, before any is eliminated, shows the method alone.
		s := solve(c, arithmetic[wide]{of: wideOf, rat: wide.rat, rounding: rounding}, ofCost(false))
		component := c.components[len(c.components)-1]
		values, drifts := make([]wide, c.graph.Len()), make([]float64, c.graph.Len())
		for i, state := range component {
			values[state], drifts[state], s.places[state] = s.constant(c.graph.Transition(state).Cost).mul(s.chance.values[state]), -1, int32(i)
		}
		sys := &system[wide]{budget: c.budget, arithmetic: s.arithmetic}
		s.setUp(sys, component, values, drifts)
		if !iterate(sys, 1000) {
			t.Fatalf("exit %s: the iteration did not converge", exit)
		}
		for i, state := range component {
			cost := sys.rows[i].value.quo(s.chance.values[state])
			checkValue(t, "iterated cost", bounds(cost.rat(), sys.drift+s.costs[0].drift), want.Expected(0, state).Low)
			checkValue(t, "eliminated cost", s.Expected(0, state), want.Expected(0, state).Low)
			checkValue(t, "probability", s.Probability(state), want.Probability(state).Low)
		}
	}
}

func TestIterationAgreesWithElimination(t *testing.T) {
	for seed, exit := range []string{"1/4", "1e-12", "1e-400"} {
		c, iterated := chainOf(t, expander(uint64(seed), 1000, 50, rat(exit))), 0
		got := solve(c, arithmetic[wide]{of: wideOf, rat: wide.rat, rounding: rounding, iterate: func(s *system[wide], sweeps int) bool {
			done := iterate(s, sweeps)
			if done {
				iterated++
			}
			return done
		}}, ofCost(false))
		want := solve(c, arithmetic[wide]{of: wideOf, rat: wide.rat, rounding: rounding}, ofCost(false))
		if iterated != 2 {
			t.Errorf("exit %s: %d systems were iterated, want both", exit, iterated)
		}
		// Both hold the truth, so they overlap.
		for _, pair := range [][2]*solver.Value{{got.Probability(0), want.Probability(0)}, {got.Expected(0, 0), want.Expected(0, 0)}} {
			if a, b := pair[0], pair[1]; !a.Tight() || !b.Tight() || a.Low.Cmp(b.High) > 0 || b.Low.Cmp(a.High) > 0 {
				t.Errorf("exit %s: got %v, want %v", exit, a, b)
			}
		}
	}
}

// A fair walk between two walls mixes too slowly for iteration.
func TestLongWalk(t *testing.T) {
	const size = 20_000
	g := &testGraph{}
	g.add(1, []int{size + 1, 1}, rat("1/2"))
	for s := 1; s < size; s++ {
		g.add(1, []int{s - 1, s + 1}, rat("1/2"))
	}
	values := chainOf(t, g).Values(ofCost(false))
	checkValue(t, "probability", values.Probability(0), big.NewRat(1, size+1))
	checkValue(t, "cost", values.Expected(0, 0), big.NewRat((size+1)*(size+1)-1, 3))
}

func TestChanceBelowAnyFloat(t *testing.T) {
	const size = 500
	g := &testGraph{}
	for s := range size {
		g.add(2, []int{s + 1, size + 1}, rat("1e-9"))
	}
	values := chainOf(t, g).Values(ofCost(false))
	checkValue(t, "probability", values.Probability(0), rat("1e-4500"))
	checkValue(t, "cost", values.Expected(0, 0), big.NewRat(2*size, 1))
}

func TestCostsPastTheRangeOfFloats(t *testing.T) {
	// The dear state is left at once, for success or failure. The other retries at no cost.
	g := &testGraph{}
	g.add(0, []int{0, 1}, rat("1/2"))
	g.add(0, []int{2, 3}, rat("9/10"))
	for _, cost := range []string{"1e309", "1e-400", "1e5000"} {
		g.transitions[1].Cost = rat(cost)
		values := chainOf(t, g).Values(ofCost(false))
		checkValue(t, "probability", values.Probability(0), rat("9/10"))
		checkValue(t, "cost", values.Expected(0, 0), rat(cost))
	}
}

func TestBudgetsStopElimination(t *testing.T) {
	g := expander(1, 5000, 50, rat("1/4"))
	m := budget.New(t.Context(), 4<<20)
	if err := budget.Run(func() { New(m, g).Values(ofCost(true)) }); !errors.Is(err, solver.ErrMemory) {
		t.Errorf("got %v, want ErrMemory", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m = budget.New(ctx, 0).Fork(cancel)
	if err := budget.Run(func() { New(m, g).Values(ofCost(true)) }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want Canceled", err)
	}
}

func BenchmarkValues(b *testing.B) {
	for _, c := range []struct {
		name  string
		graph *testGraph
		exact bool
	}{
		{"200000 states", expander(1, 200_000, 20, rat("1/4")), false},
		{"300 states exactly", expander(1, 300, 20, rat("1/4")), true},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				New(budget.New(b.Context(), 0), c.graph).Values(ofCost(c.exact))
			}
		})
	}
}
