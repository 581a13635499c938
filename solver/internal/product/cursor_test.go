package product

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/compc/solver/internal/graph"
)

func TestWideSpaceHasTheGraphOfTheNarrowOne(t *testing.T) {
	const press = `service press {
		initial final state fresh { stamp -> fresh: 0.5 | used: 0.4 | cracked: 0.1 }
		final state used { stamp -> used: 0.5 | cracked: 0.5  overhaul -> fresh }
		state cracked
	}
	service spare[2] = machine(sand)`
	defer func(width int) { maxNarrow = width }(maxNarrow)
	for _, clauses := range []string{
		"require F(stamp & F cut) & exactly(2, sand) & at_most(2, stamp)",
		"require exactly(1, stamp) & F(cut & X F bore)  limit time <= 9",
		"require exactly(2, stamp) & F turn  ensure G(cut -> F bore) & precedence(cut, stamp)",
		"require G(saw is broken -> !bore) & F(stamp & press is used) & F cut & F bore",
	} {
		for _, rules := range []Rules{0, Local} {
			var graphs [2]graph.Graph
			for i, width := range []int{8, 0} {
				maxNarrow = width
				sp := newSpace(t, plant+press+"\ntask t { "+clauses+" }", rules)
				sp.Root()
				sp.Explore(&graphs[i], math.MaxInt)
			}
			if len(graphs[0].Rows) < 10 || !slices.EqualFunc(graphs[0].Rows, graphs[1].Rows, slices.Equal) {
				t.Errorf("%s: the graphs of %d and %d states differ under rules %b", clauses, len(graphs[0].Rows), len(graphs[1].Rows), rules)
			}
		}
	}
}

func TestWorkGrowsLinearlyWithTheServices(t *testing.T) {
	for _, rule := range []string{"precedence(j%d, j%d)", "exactly(1, j%d) & F j%d"} {
		work := func(n int) int64 {
			var services, task strings.Builder
			for i := range n + 1 {
				fmt.Fprintf(&services, "service m%d = machine(j%d)\n", i, i)
				if i < n {
					fmt.Fprintf(&task, "require "+rule+"\n", i, i+1)
				}
			}
			sp := newSpace(t, fmt.Sprintf("%s%stask t { require F j%d\n%s }", plant, &services, n, &task), All)
			sp.Root()
			if !sp.Explore(&graph.Graph{}, 4*n) {
				t.Fatalf("%s: %d services have over %d states", rule, n, 4*n)
			}
			return sp.budget.Work()
		}
		if short, long := work(300), work(2400); long > 14*short {
			t.Errorf("%s: eight times the services took %d steps of work against %d", rule, long, short)
		}
	}
}
