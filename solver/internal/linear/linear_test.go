package linear

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/compc/solver/budget"
)

func TestSolutionsSatisfyTheEquations(t *testing.T) {
	b := budget.New(t.Context(), 0)
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 2 + rng.IntN(60)
		var exact System[*big.Rat]
		var rough System[float64]
		rhs, x := make([]*big.Rat, n), make([]float64, n)
		draw := func(least int64) (*big.Rat, float64) {
			r := big.NewRat(least+rng.Int64N(20), 1+rng.Int64N(1000))
			f, _ := r.Float64()
			return r, f
		}
		for i := range n {
			for _, j := range []int{(i + 1) % n, rng.IntN(n), rng.IntN(n)} {
				if r, f := draw(1); j != i {
					exact.Add(b, int32(j), r)
					rough.Add(b, int32(j), f)
				}
			}
			r, f := draw(1)
			if i%7 != 0 {
				r, f = new(big.Rat), 0
			}
			exact.End(b, r)
			rough.End(b, f)
			rhs[i], x[i] = draw(0)
		}
		solution := SolveExact(b, &exact, rhs)
		Factor(b, &rough, math.MaxInt).Solve(b, x)
		for i, value := range solution {
			sum := new(big.Rat).Mul(exact.Exit[i], value)
			for _, e := range exact.Row(i) {
				flow := new(big.Rat).Sub(value, solution[e.Column])
				sum.Add(sum, flow.Mul(flow, e.Weight))
			}
			if want, _ := value.Float64(); sum.Cmp(rhs[i]) != 0 || math.Abs(x[i]-want) > 1e-12*want {
				t.Fatalf("seed %d: equation %d gives %v, want %v; the float is %v, want %v", seed, i, sum, rhs[i], x[i], want)
			}
		}
	}
}

func TestFactorRefusesAChainThatIsNotAbsorbed(t *testing.T) {
	s := &System[float64]{Entries: []Entry[float64]{{1, 1}, {0, 1}}, Ends: []int32{1, 2}, Exit: []float64{0, 0}}
	if Factor(budget.New(t.Context(), 0), s, math.MaxInt) != nil {
		t.Error("got factors of a singular system")
	}
}
