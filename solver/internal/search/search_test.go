package search

import (
	"math/big"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/problem/problemtest"
	"example.com/compc/solver/internal/product"
)

// run returns a search that has ended, with all that it has reported.
func run(t *testing.T, text string) (s *Search, findings []finding.Finding, complete bool) {
	t.Helper()
	b, p := problemtest.Lower(t, text)
	s = &Search{}
	report := func(f finding.Finding) { findings = append(findings, f) }
	complete = s.Run(b, product.New(b, p, product.Local), finding.Request{Objective: finding.Expected, Exact: true, Controller: true, Report: report})
	return s, findings, complete
}

func wantOptimum(t *testing.T, findings []finding.Finding, cost int64) {
	t.Helper()
	last := findings[len(findings)-1]
	if !last.Cost.Exact() || last.Cost.Low.Cmp(big.NewRat(cost, 1)) != 0 || last.Controller == nil {
		t.Errorf("the last finding is %+v, want the cost %d", last, cost)
	}
}

func TestTightBoundTouchesFewStates(t *testing.T) {
	s, findings, complete := run(t, `
		service m[i in 1..30] {
			initial final state idle { job[i] -> idle: 0.5 | broken: 0.5 }
			state broken { repair -> idle cost 4 }
		}
		task t { for i in 1..30 { require exactly(1, job[i]) } }`)
	if !complete || s.Loose || s.space.States > 3*30 {
		t.Errorf("complete: %v, loose: %v, with %d of 3^30 states", complete, s.Loose, s.space.States)
	}
	wantOptimum(t, findings, 30*3)
}

// Each service alone would do its part for 1, but together they need the spacer.
func TestLooseBoundCostsOnlyTime(t *testing.T) {
	s, findings, complete := run(t, `
		service x { initial final state s { p -> s } }
		service y { initial final state s { q -> s } }
		service z { initial final state s { spacer -> s cost 7 } }
		task t { require F p & F q & G(p -> !q W spacer) & G(q -> !p W spacer) }`)
	if first := findings[0].CostIfCertain; !complete || !s.Loose || first.Cmp(big.NewRat(2, 1)) != 0 {
		t.Errorf("complete: %v, loose: %v, from the bound %v", complete, s.Loose, first)
	}
	wantOptimum(t, findings, 9)
}

func TestWhatIsLeftToOtherEngines(t *testing.T) {
	const release = `service s {
		initial state new { deploy -> live: 0.9 | down: 0.1 }
		final state live
		state down { rollback -> undone }
		state undone
	}
	`
	for _, c := range []struct {
		clause   string
		complete bool
	}{{"", true}, {"ensure F deploy", true}, {"ensure G(s is down -> F rollback)", false}, {"worth 5", false}} {
		_, findings, complete := run(t, release+"task t {"+c.clause+"}")
		if first := findings[0]; complete != c.complete || first.AtMost != model.Possible || first.Probability.High.Cmp(big.NewRat(9, 10)) != 0 {
			t.Errorf("with %q: complete is %v, and the first finding %+v", c.clause, complete, first)
		}
	}
}
