package automaton

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

func action(name string, i int) *model.Formula {
	return &model.Formula{Op: model.Action, Name: fmt.Sprint(name, i)}
}

func apply(op model.Op, operands ...*model.Formula) *model.Formula {
	f := &model.Formula{Op: op, Left: operands[0]}
	if len(operands) > 1 {
		f.Right = operands[1]
	}
	return f
}

// over returns the automaton for a goal, and the letter of each action.
func over(b *budget.Budget, actions []*model.Formula, goal Goal) (a *Automaton, letters []int32) {
	al := NewAlphabet(b, goal.Required)
	for _, f := range actions {
		al.Add(al.Action(f.Name))
	}
	a = New(b, al, goal)
	for _, f := range actions {
		letters = append(letters, al.Letter(al.Action(f.Name)))
	}
	return a, letters
}

func TestDeferringKeepsTheLanguage(t *testing.T) {
	actions := []*model.Formula{action("a", 0), action("a", 1), action("a", 2)}
	for seed := range uint64(150) {
		rng, b := rand.New(rand.NewPCG(seed, 0)), budget.New(t.Context(), 0)
		formulas := []*model.Formula{randomFormula(rng, actions, 4)}
		plain, letters := over(b, actions, Goal{Required: formulas})
		deferring, _ := over(b, actions, Goal{Required: formulas, allowance: 2})
		accepts := func(a *Automaton, trace []int32) bool {
			state := a.Start
			for i := 0; i < len(trace) && state != Dead; i++ {
				state = a.Step(state, trace[i])
			}
			return state != Dead && a.Accepting(state)
		}
		for range 40 {
			trace := make([]int32, rng.IntN(7))
			for i := range trace {
				trace[i] = letters[rng.IntN(len(letters))]
			}
			if got, want := accepts(deferring, trace), accepts(plain, trace); got != want {
				t.Fatalf("seed %d: %v is accepted: %t, want %t", seed, trace, got, want)
			}
		}
	}
}

// The premise names every lamp before the conclusion pairs each with a horn, which is the worst order.
func TestWideImplicationTakesLittleWork(t *testing.T) {
	for _, later := range []model.Op{model.Next, model.Eventually} {
		var actions []*model.Formula
		premise, pairs := &model.Formula{Op: model.True}, &model.Formula{Op: model.True}
		for i := range 30 {
			arm, lamp, horn := action("arm", i), action("lamp", i), action("horn", i)
			actions = append(actions, arm, lamp, horn)
			premise = apply(model.And, premise, apply(model.Implies, arm, apply(later, lamp)))
			pairs = apply(model.And, pairs, apply(model.Iff, apply(later, lamp), apply(later, horn)))
		}
		b := budget.New(t.Context(), 64<<20)
		err := budget.Run(func() {
			a, letters := over(b, actions, Goal{Required: []*model.Formula{apply(model.Implies, premise, apply(model.Always, pairs))}})
			if armed := a.Step(a.Start, letters[0]); !a.Accepting(armed) {
				t.Errorf("under %v, one arm is not accepted", later)
			}
		})
		if err != nil || b.Work() > 1<<23 {
			t.Errorf("under %v, it took %d steps of work (%v)", later, b.Work(), err)
		}
	}
}

// The walk jumps back now and then, so landmarks are restored as well as retracted.
func TestTrackerAndEffectsAgreeWithAFreshStart(t *testing.T) {
	const progress = Allowed | Moves
	var actions []*model.Formula
	for i := range 8 {
		actions = append(actions, action("a", i))
	}
	implied := 0
	for seed := range uint64(100) {
		rng, b := rand.New(rand.NewPCG(seed, 0)), budget.New(t.Context(), 0)
		formulas := []*model.Formula{apply(model.Eventually, actions[7])}
		for range 8 {
			first := rng.IntN(7)
			x, y := actions[first], actions[first+1+rng.IntN(7-first)]
			precedence := apply(model.WeakUntil, apply(model.Not, y), x)
			response := apply(model.Always, apply(model.Implies, y, apply(model.Eventually, x)))
			formulas = append(formulas, []*model.Formula{precedence, precedence, response}[rng.IntN(3)])
		}
		a, letters := over(b, actions, Goal{Required: formulas})
		tracker, states := NewLandmarks(a).Tracker(), []int32{a.Start}
		for range 40 {
			from := states[max(len(states)-1-rng.IntN(2)*rng.IntN(8), 0)]
			state := a.Step(from, letters[rng.IntN(len(letters))])
			if state == Dead {
				continue
			}
			states = append(states, state)
			shared := a.SharedEffects(state)
			checkEffects(t, a, state, shared)
			fresh := NewLandmarks(a)
			fresh.Visit(state)
			want := slices.DeleteFunc(slices.Sorted(slices.Values(fresh.Pending())), func(set int32) bool {
				return !slices.ContainsFunc(fresh.Sets[set], func(letter int32) bool { return shared.Of(letter)&progress == progress })
			})
			if got := slices.Collect(tracker.Due(state, shared)); !slices.Equal(got, want) {
				t.Fatalf("seed %d: the sets %v are due, want %v", seed, got, want)
			}
			implied += len(slices.DeleteFunc(want, func(set int32) bool { return tracker.reasons[set].trigger == outright }))
		}
	}
	if implied == 0 {
		t.Error("no landmark was implied by another")
	}
}

func checkEffects(t *testing.T, a *Automaton, state int32, shared *EffectVector) {
	t.Helper()
	kept := a.reactions
	a.reactions = nil
	for letter, want := range a.Effects(state) {
		if got := shared.Of(int32(letter)); got != want {
			t.Fatalf("letter %d has the effect %b, want %b", letter, got, want)
		}
	}
	a.reactions = kept
}
