package relax

import (
	"fmt"
	"math/big"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/problem/problemtest"
	"example.com/compc/solver/internal/product"
)

const plant = `
	template machine(job: action, price: number, loss: number) {
		initial final state idle { job -> idle: 0.5 - loss | broken: 0.5 | lost: loss cost price, time 2 }
		state broken { repair -> idle cost 10, time 4 }
		state lost
	}
	service saw = machine(cut, 1, 0)
	service laser = machine(cut, 3, 0)
	service drill = machine(bore, 2, 0)
	service torch = machine(weld, 1, 0.25)
`

func relaxed(t *testing.T, clauses string, objective finding.Objective, groupStates int) (*Relaxation, int32) {
	t.Helper()
	b, p := problemtest.Lower(t, plant+"task t {"+clauses+"}")
	space := product.New(b, p, product.Local)
	return New(b, space, space.Root(), objective, groupStates), space.Root()
}

// Groups of one state force surrogates, which must charge a job for the repairs that it causes.
func TestBoundOfTheStart(t *testing.T) {
	for _, c := range []struct {
		clauses   string
		objective finding.Objective
		want      string
	}{
		{"require F bore & precedence(cut, bore)", finding.Expected, "realizable 1/1 [13/1]"},
		{"require F bore & precedence(cut, bore)", finding.WorstCase, "realizable 1/1 [23/1]"},
		{"require at_least(3, cut)", finding.Expected, "realizable 1/1 [18/1]"},
		{"require F cut & F bore  minimize cost, time", finding.Expected, "realizable 1/1 [13/1 8/1]"},
		{"require F weld & F cut", finding.Expected, "possible 3/4 [41/3]"},
		{"require F cut  limit time <= 2", finding.Expected, "realizable 1/1 [6/1]"},
	} {
		for _, groupStates := range []int{1, 1 << 12} {
			r, root := relaxed(t, c.clauses, c.objective, groupStates)
			if v := r.Bound(root); fmt.Sprint(v.Verdict, v.Probability, v.Amounts) != c.want {
				t.Errorf("%s, in groups of %d: got %v, want %s", c.clauses, groupStates, v, c.want)
			}
		}
	}
}

func TestCircularOrderHasNoRelaxation(t *testing.T) {
	if r, _ := relaxed(t, "require F cut & precedence(cut, bore) & precedence(bore, weld) & precedence(weld, cut)", finding.Expected, 1<<12); r != nil {
		t.Error("the relaxation sees a way to succeed")
	}
}

func TestRankPutsTheCheaperServiceFirst(t *testing.T) {
	r, root := relaxed(t, "require F cut", finding.Expected, 1)
	var names []string
	for candidate := range r.Rank(root, r.Bound(root), finding.Expected) {
		names = append(names, r.space.Units[candidate.Move.Unit].Members[0].Service.Name)
	}
	if fmt.Sprint(names) != "[saw laser]" {
		t.Errorf("the order is %v", names)
	}
}

func TestEstimatesStayFinite(t *testing.T) {
	huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 2000))
	v := newValue(model.Realizable, one, Amounts{huge})
	if regret := v.minus(v.Estimate); regret != (Estimate{}) || !Won.Below(v.Estimate) {
		t.Errorf("the estimate is %v, and its regret %v", v.Estimate, regret)
	}
}

func TestWithoutRefunds(t *testing.T) {
	x := Amounts{big.NewRat(1, 1), big.NewRat(4, 1), zero, big.NewRat(-9, 1)}
	if got := x.withoutRefunds(); fmt.Sprint(got) != "[1/1 2/1]" || got.compare(x) >= 0 {
		t.Errorf("got %v", got)
	}
}
