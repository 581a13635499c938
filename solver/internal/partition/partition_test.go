package partition

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/compc/solver/budget"
)

// moore refines once for each state, which is always enough.
func moore(class []int32, edges []Edge) []int32 {
	for range class {
		signatures := make([]string, len(class))
		for _, e := range edges {
			signatures[e.From] += fmt.Sprint(e.Label, ">", class[e.To], " ")
		}
		ids, next := map[string]int32{}, make([]int32, len(class))
		for s := range class {
			key := fmt.Sprint(class[s], ":", signatures[s])
			if _, ok := ids[key]; !ok {
				ids[key] = int32(len(ids))
			}
			next[s] = ids[key]
		}
		class = next
	}
	return class
}

func TestRefineMatchesMoore(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, labels := 1+rng.Int32N(30), 1+rng.Int32N(2)
		initial := make([]int32, n)
		var edges []Edge
		for s := range n {
			initial[s] = rng.Int32N(6) / 5
			for label := range labels {
				if rng.IntN(8) > 0 {
					edges = append(edges, Edge{s, label, rng.Int32N(n)})
				}
			}
		}
		got, blocks := Refine(budget.New(t.Context(), 0), initial, edges)
		if want := moore(initial, edges); !slices.Equal(got, want) || blocks != int(slices.Max(want))+1 {
			t.Fatalf("seed %d: got %v in %d blocks, want %v", seed, got, blocks, want)
		}
	}
}
