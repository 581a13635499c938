package automaton

import (
	"math/rand/v2"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

func randomFormula(rng *rand.Rand, atoms []*model.Formula, depth int) *model.Formula {
	if depth == 0 || rng.IntN(6) == 0 {
		return atoms[rng.IntN(len(atoms))]
	}
	unary := []model.Op{model.Not, model.Eventually, model.Eventually, model.Always, model.Always, model.AtLeast, model.Next, model.WeakNext}
	binary := []model.Op{model.And, model.Or, model.Implies, model.Until, model.WeakUntil, model.Buffer}
	f := &model.Formula{Left: randomFormula(rng, atoms, depth-1), Count: 2}
	if pick := rng.IntN(len(unary) + len(binary)); pick < len(unary) {
		f.Op = unary[pick]
	} else {
		f.Op, f.Right = binary[pick-len(unary)], randomFormula(rng, atoms, depth-1)
	}
	return f
}

func TestIndifferenceAgreesWithTheWholeAutomaton(t *testing.T) {
	door := &model.Service{Name: "door", States: []model.State{{Name: "shut"}, {Name: "ajar"}, {Name: "wide"}}}
	atoms := []*model.Formula{
		{Op: model.InState, Service: "door", Name: "shut"}, {Op: model.InState, Service: "door", Name: "ajar"},
		{Op: model.Action, Name: "a"}, {Op: model.Action, Name: "b"},
	}
	seen := map[indifference]int{}
	for seed := range uint64(1000) {
		rng, b := rand.New(rand.NewPCG(seed, 0)), budget.New(t.Context(), 0)
		f := randomFormula(rng, atoms[:2+2*rng.IntN(2)], 1+rng.IntN(3))
		al := NewAlphabet(b, []*model.Formula{f})
		observer, ignored := al.Observe(door), rng.IntN(2) == 0
		al.Add(al.Action("a"))
		al.Add(al.Action("b"))
		for change := range 9 {
			al.Add(observer.Outcome(observer.Step("push", ignored), change/3, change%3))
		}
		al.number()
		o := newObligations(newTerms(b, al))
		lazy, whole := newLazy(o, o.of(f, true)), newLazy(o, o.of(f, true)).complete()
		if len(whole.Accepting) == 0 {
			continue
		}
		lazy.staysLazy()
		seen[lazy.lazy.indifference]++
		if lazy.isQuiet(0, 0) && !whole.isQuiet(0, 0) || whole.readsUnnamed && !lazy.readsUnnamed {
			t.Fatalf("seed %d: the indifference %d is claimed of a formula that notices unnamed steps", seed, lazy.lazy.indifference)
		}
	}
	for kind := mayNotice; kind <= ignoresRepeats; kind++ {
		if seen[kind] < 10 {
			t.Errorf("only %d formulas have the indifference %d", seen[kind], kind)
		}
	}
}
