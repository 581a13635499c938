package problem

import (
	"fmt"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

func load(t testing.TB, text string) *model.Task {
	t.Helper()
	program := lang.Load("test.comp", []byte(text), lang.Options{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("%+v", program.Diagnostics)
	}
	return program.Spec.Tasks[0]
}

// grid is one service with side × side states.
func grid(side int) string {
	return fmt.Sprintf(`const n = %d
		service r {
			var x: 1..n = 1
			var y: 1..n = 1
			initial final state s {
				east when x < n -> s(x = x + 1): 0.9 | s: 0.1 cost 1 + x - 3 * floor(x / 3)
				north when y < n -> s(y = y + 1): 0.9 | s: 0.1
			}
		}
		task t { require F(r.x == n & r.y == n) }`, side)
}

func TestLoweringIsLinearAndSharesLabels(t *testing.T) {
	var work []int64
	for _, side := range []int{30, 120} {
		b := budget.New(t.Context(), 0)
		p := Lower(b, load(t, grid(side)), Options{Stochastic: true, Symmetric: true})
		if len(p.Units[0].States) != side*side || len(p.Labels) > 10 || p.Automaton.Letters > 10 {
			t.Fatalf("%d states have %d labels and %d letters", len(p.Units[0].States), len(p.Labels), p.Automaton.Letters)
		}
		work = append(work, b.Work())
	}
	if work[1] > 17*work[0] {
		t.Errorf("16 times the states take %d steps in place of %d", work[1], work[0])
	}
}

func TestStartIsFoldedIn(t *testing.T) {
	task := load(t, `
		service oven { initial final state cold { heat -> hot, time 4 } state hot { bake -> cold, time 6 } }
		service spare { initial state s { bake -> t } final state t }
		task t { require F(oven is hot) & F bake  limit time <= 15 }`)
	heated := &task.Services[0].States[0].Transitions[0]
	task.Start = &model.Start{Past: []model.Event{{Action: "heat", State: 1}}, Spent: heated.Amounts, Withdrawn: []int{1}}
	p := Lower(budget.New(t.Context(), 0), task, Options{Stochastic: true})
	if len(p.Units) != 1 || p.Units[0].States[0].Final {
		t.Fatalf("want the oven alone, and hot: %+v", p.Units)
	}
	// Time counts in twos, of which 5 are within the 11 that are left.
	bake := p.Units[0].States[0].Moves[0]
	if limit := p.Limits[0]; limit.Bound.Int64() != 5 || limit.Amounts[bake.Label].Int64() != 3 {
		t.Errorf("the limit is %+v", limit)
	}
	if a := p.Automaton; a.Accepting(a.Start) || !a.Accepting(a.Step(a.Start, bake.Letters[0])) {
		t.Error("baking is not all that is left")
	}
}

func TestTwinSharesAllButTheAutomaton(t *testing.T) {
	b := budget.New(t.Context(), 0)
	task := load(t, "service w[2] { initial final state s { a -> s } } task t { require at_least(2, a) }")
	if Lower(b, task, Options{Symmetric: true}).Twin(b) != nil {
		t.Error("a problem with a counted unit has a twin")
	}
	p := Lower(b, task, Options{})
	twin := p.Twin(b)
	letter := twin.Units[0].Letters[0]
	if a := twin.Automaton; twin.Units[0] != p.Units[0] || a == p.Automaton || !a.Accepting(a.Step(a.Step(a.Start, letter), letter)) {
		t.Error("the twin is not the same problem with an automaton of its own")
	}
}

func BenchmarkLower(b *testing.B) {
	task := load(b, grid(500))
	for b.Loop() {
		Lower(budget.New(b.Context(), 0), task, Options{Stochastic: true, Symmetric: true})
	}
}
