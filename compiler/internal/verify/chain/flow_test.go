package chain

import (
	"math/big"
	"testing"
)

// Elimination solves the small graph, and the one with rare exits. Iteration solves the other.
func TestFlowsAddUpToTheValues(t *testing.T) {
	for seed, test := range []struct {
		size int
		exit string
	}{{30, "1/4"}, {1000, "1/4"}, {300, "1e-400"}} {
		g := expander(uint64(seed), test.size, 5, rat(test.exit))
		groups := make([]int32, g.Len())
		for s := range test.size {
			groups[s] = int32(s)
		}
		c, cost, lost := chainOf(t, g), new(big.Rat), new(big.Rat)
		for s, flow := range c.Flows(groups, test.size, 0, ofCost(false)).Groups {
			cost.Add(cost, new(big.Rat).Mul(flow.Success.Rat(), g.transitions[s].Cost))
			for _, chance := range flow.Lost {
				lost.Add(lost, chance.Rat())
			}
		}
		values := c.Values(ofCost(false))
		checkValue(t, "sum of the costs", bounds(cost, 1e-10), values.Expected(0, 0).Low)
		checkValue(t, "chance that is not lost", bounds(lost.Sub(rat("1"), lost), 1e-10), values.Probability(0).Low)
	}
}
