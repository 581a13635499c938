package linear

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"example.com/compc/solver/budget"
)

// Some divisors are multiples of the prime that the pool hashes by, and some weights cancel them.
func TestPoolMatchesFractionsInLowestTerms(t *testing.T) {
	prime := new(big.Int).SetUint64(hashing.prime)
	integers := []*big.Int{big.NewInt(1), big.NewInt(2), big.NewInt(3), big.NewInt(6), big.NewInt(1e18), prime}
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 0))
		pool := NewPool(budget.New(t.Context(), 0))
		numbers, values := []Number{Zero, One}, []*big.Rat{new(big.Rat), big.NewRat(1, 1)}
		byText := map[string]Number{"0/1": Zero, "1/1": One}
		for range 300 {
			weights, terms, want := []*big.Int{prime}, []Number{None}, new(big.Rat)
			for range 1 + rng.IntN(2) {
				at, weight := rng.IntN(len(numbers)), integers[rng.IntN(len(integers))]
				weights, terms = append(weights, weight), append(terms, numbers[at])
				want.Add(want, new(big.Rat).Mul(values[at], new(big.Rat).SetInt(weight)))
			}
			divisor := integers[rng.IntN(len(integers))]
			want.Quo(want, new(big.Rat).SetInt(divisor))
			got, other := pool.Combine(weights, terms, divisor), rng.IntN(len(numbers))
			if pool.Rat(got).Cmp(want) != 0 || pool.Compare(got, numbers[other]) != want.Cmp(values[other]) {
				t.Fatalf("seed %d: got %v, want %v, or it compares wrongly with %v", seed, pool.Rat(got), want, values[other])
			}
			if known, ok := byText[want.String()]; ok && known != got || pool.Add(want) != got {
				t.Fatalf("seed %d: %v has two numbers", seed, want)
			}
			byText[want.String()], numbers, values = got, append(numbers, got), append(values, want)
		}
	}
}
