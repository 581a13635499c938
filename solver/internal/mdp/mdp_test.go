package mdp

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

type builder struct{ graph.Graph }

func newBuilder(states int) *builder {
	return &builder{graph.Graph{Labels: graph.NewLabels(), Rows: make([][]int32, graph.First+states)}}
}

// add gives a state a choice that leads to likely with probability p, and else to other.
func (g *builder) add(s int32, cost int64, p *big.Rat, likely, other int32) {
	g.Rows[s] = append(g.Rows[s], ^int32(len(g.Labels)), likely, other)
	g.Labels = append(g.Labels, graph.NewLabel(big.NewRat(cost, 1), p, new(big.Rat).Sub(big.NewRat(1, 1), p)))
}

func solve(t *testing.T, g *graph.Graph, root int32, exactly bool) (*Chance, *Total) {
	s := &Solver{Budget: budget.New(t.Context(), 0), Roots: []int32{root}}
	chance := s.Chance(g, g.Regions(s.Budget))
	chance.Tighten()
	cost := s.Total(chance.Optimal(), 0, chance)
	if exactly {
		cost.MakeExact()
	}
	cost.Tighten()
	return chance, cost
}

func holds(t *testing.T, name string, got Bounds, want *big.Rat) {
	t.Helper()
	if !got.Tight() || got.Low.Cmp(want) > 0 || got.High.Cmp(want) < 0 {
		t.Errorf("%s lies from %s to %s, want %s", name, got.Low.FloatString(15), got.High.FloatString(15), want.FloatString(15))
	}
}

// A fair walk from k on 0 to n ends at n with probability k/n, and then after (n² - k²)/3 steps.
func TestFairWalk(t *testing.T) {
	for _, n := range []int64{3, 20, 90, 700} {
		g := newBuilder(int(n - 1))
		at := func(k int64) int32 {
			if k%n == 0 {
				return int32(k / n)
			}
			return graph.First + int32(k-1)
		}
		for k := int64(1); k < n; k++ {
			g.add(at(k), 2, big.NewRat(1, 2), at(k-1), at(k+1))
			g.add(at(k), 1, big.NewRat(1, 2), at(k+1), at(k-1))
		}
		for _, exactly := range []bool{false, true} {
			k := n / 3
			chance, cost := solve(t, &g.Graph, at(k), exactly)
			holds(t, "the probability", chance.Bounds(at(k)), big.NewRat(k, n))
			holds(t, "the cost", cost.Bounds(at(k)), big.NewRat(n*n-k*k, 3))
		}
	}
}

func TestProbabilityBelowTheRangeOfFloats(t *testing.T) {
	const n = 200
	g, want := newBuilder(n), big.NewRat(1, 1)
	for s := int32(graph.First); s < graph.First+n; s++ {
		g.add(s, 2, big.NewRat(1, 1000), s-1, graph.Fail)
		g.add(s, 1, big.NewRat(1, 1001), s-1, graph.Fail)
		want.Mul(want, big.NewRat(1, 1000))
	}
	chance, cost := solve(t, &g.Graph, graph.First+n-1, false)
	holds(t, "the probability", chance.Bounds(graph.First+n-1), want)
	holds(t, "the cost", cost.Bounds(graph.First+n-1), big.NewRat(2*n, 1))
}

// Components of this size go through iteration and lifting, which small specs never reach.
func TestFloatsAndPolicyMatchFractionsInLargeComponents(t *testing.T) {
	inFloats := 0
	const cases = 60
	for seed := range uint64(cases) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 30 + rng.IntN(120)
		g, risky, cheapest := newBuilder(n), seed%2 == 0, int64(seed%3)
		target := func() int32 { return graph.First + rng.Int32N(int32(n)) }
		for s := range int32(n) {
			for range 1 + rng.IntN(3) {
				other := target()
				if risky && rng.IntN(2) == 0 {
					other = graph.Fail
				}
				g.add(graph.First+s, min(cheapest, 1)+rng.Int64N(3), big.NewRat(7+rng.Int64N(3), 10), target(), other)
			}
		}
		for range 3 {
			g.add(target(), 1, big.NewRat(1, 2+rng.Int64N(1000)), graph.Goal, target())
		}
		exactChance, exactCost := solve(t, &g.Graph, graph.First, true)
		if exactChance.Bounds(graph.First).Low.Sign() == 0 {
			continue
		}
		chance, cost := solve(t, &g.Graph, graph.First, false)
		if !cost.isExact {
			inFloats++
		}
		holds(t, "the probability", chance.Bounds(graph.First), exactChance.Bounds(graph.First).Low)
		holds(t, "the cost", cost.Bounds(graph.First), exactCost.Bounds(graph.First).Low)

		followed := g.Follow(cost.solver.Budget, cost.Policy(), []int32{graph.First})
		achievedChance, achievedCost := solve(t, followed, graph.First, true)
		holds(t, "the policy's probability", achievedChance.Bounds(graph.First), exactChance.Bounds(graph.First).Low)
		holds(t, "the policy's cost", cost.Bounds(graph.First), achievedCost.Bounds(graph.First).Low)
	}
	if inFloats < cases*3/4 {
		t.Errorf("floats sufficed in only %d of %d cases", inFloats, cases)
	}
}

// robot walks a slippery ring with a battery, from its charger at 0 to the far side. The two ways
// round tie exactly, and a stroll near the charger risks less than floats can tell.
func robot(ring, full int32) (g *builder, start int32) {
	g = newBuilder(int(ring * (full + 1)))
	at := func(place, battery int32) int32 {
		place = (place + ring) % ring
		if place == ring/2 {
			return graph.Goal
		}
		return graph.First + place*(full+1) + battery
	}
	for battery := range full + 1 {
		for place := range ring {
			s := at(place, battery)
			if place == 0 && battery < full {
				g.add(s, 5, big.NewRat(1, 2), at(0, full), at(0, full))
			}
			if s != graph.Goal && battery > 0 {
				g.add(s, 2, big.NewRat(9, 10), at(place-1, battery-1), at(place, battery-1))
				g.add(s, 1, big.NewRat(9, 10), at(place+1, battery-1), at(place, battery-1))
			}
		}
	}
	return g, at(0, full)
}

func TestNearTiesNeedNoFractionsForTheValues(t *testing.T) {
	for _, full := range []int32{12, 24, 48} {
		g, start := robot(12, full)
		chance, cost := solve(t, &g.Graph, start, false)
		if chance.isExact || cost.isExact {
			t.Errorf("with a battery of %d, floats did not prove the values", full)
		}
		// A label this far out of range leaves floats out, so fractions decide every tie.
		huge := new(big.Rat).SetFloat64(1e100)
		g.Labels = append(g.Labels, graph.NewLabel(huge, new(big.Rat).Inv(huge)))
		exactChance, exactCost := solve(t, &g.Graph, start, true)
		holds(t, "the probability", chance.Bounds(start), exactChance.Bounds(start).Low)
		holds(t, "the cost", cost.Bounds(start), exactCost.Bounds(start).Low)
	}
}

// Each stage of the line has a dear way and a cheap one that tie, and a free one that loses a little.
func TestTiesOnALongLineTakeLinearWork(t *testing.T) {
	work := func(n int32) int64 {
		g, keep := newBuilder(int(2*n)), big.NewRat(997, 1000)
		less := new(big.Rat).Sub(keep, new(big.Rat).SetFloat64(1e-20))
		for s := int32(graph.First); s < graph.First+2*n; s += 2 {
			g.add(s, 1, keep, s-1, graph.Fail)
			g.add(s+1, 0, less, s-1, graph.Fail)
			g.add(s+1, 3, keep, s-1, graph.Fail)
			g.add(s+1, 1, big.NewRat(1, 1<<10), s, s)
		}
		chance, cost := solve(t, &g.Graph, graph.First+2*n-1, false)
		holds(t, "the cost", cost.Bounds(graph.First+2*n-1), big.NewRat(2*int64(n), 1))
		return chance.solver.Budget.Work()
	}
	if short, long := work(500), work(5000); long > 12*short {
		t.Errorf("ten times the length took %d steps of work against %d", long, short)
	}
}

// Each of n machines is tried until it works, which loses one part in 1024 on the way.
func TestLongLineOfLoopsNeedsNoLongFractions(t *testing.T) {
	const n = 20000
	g := newBuilder(2 * n)
	for s := int32(graph.First); s < graph.First+2*n; s += 2 {
		g.add(s, 1, big.NewRat(1022, 1023), s+1, graph.Fail)
		g.add(s+1, 1, big.NewRat(1, 2), s-1, s)
	}
	chance, cost := solve(t, &g.Graph, graph.First+2*n-1, false)
	if chance.isExact || cost.isExact {
		t.Error("the values were worked out as fractions")
	}
	power := func(base int64) *big.Int { return new(big.Int).Exp(big.NewInt(base), big.NewInt(n), nil) }
	holds(t, "the probability", chance.Bounds(graph.First+2*n-1), new(big.Rat).SetFrac(power(1023), power(1024)))
	holds(t, "the cost", cost.Bounds(graph.First+2*n-1), big.NewRat(n*(512+2*511), 512))
}

func TestCostsOutsideTheRangeOfFloatsLeaveTheProbabilityAlone(t *testing.T) {
	for _, text := range []string{"1e309", "1e308", "1e-400"} {
		g := newBuilder(1)
		g.add(graph.First, 1, big.NewRat(1, 2), graph.Goal, graph.Fail)
		g.add(graph.First, 1, big.NewRat(9, 10), graph.Goal, graph.Fail)
		price, _ := new(big.Rat).SetString(text)
		g.Labels[2] = graph.NewLabel(price, g.Labels[2].ExactProb...)
		chance, cost := solve(t, &g.Graph, graph.First, false)
		holds(t, "the probability", chance.Bounds(graph.First), big.NewRat(9, 10))
		holds(t, "the cost", cost.Bounds(graph.First), price)
	}
}
