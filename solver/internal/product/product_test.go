package product

import (
	"math"
	"slices"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

const plant = `
	template machine(job: action) {
		initial final state idle { job -> idle: 0.5 | broken: 0.5 cost 1, time 2 }
		state broken { repair -> idle cost 1, time 3 }
	}
	service saw = machine(cut)
	service drill = machine(bore)
	service lathe = machine(turn)
`

func newSpace(t *testing.T, text string, rules Rules) *Space {
	t.Helper()
	program := lang.Load("test.comp", []byte(text), lang.Options{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("%+v", program.Diagnostics)
	}
	b := budget.New(t.Context(), 0)
	return New(b, problem.Lower(b, program.Spec.Tasks[0], problem.Options{Stochastic: true, Symmetric: rules != 0}), rules)
}

func (sp *Space) request(move *problem.Move) string {
	member := sp.Units[move.Unit].Members[0]
	return member.Service.Name + "." + member.Step(move).Transition.Action
}

// requests lists the options of a state, as in "saw.cut".
func (sp *Space) requests(s int32) (names []string) {
	for _, move := range sp.Options(s) {
		names = append(names, sp.request(move))
	}
	return names
}

// worst returns the state after some requests, each with the outcome that is furthest from a final state.
func (sp *Space) worst(t *testing.T, requests ...string) int32 {
	t.Helper()
	s := sp.Root()
	for _, request := range requests {
		at := slices.Index(sp.requests(s), request)
		if at < 0 {
			t.Fatalf("%s is not among %q", request, sp.requests(s))
		}
		targets := sp.Choice(s, sp.Options(s)[at]).Targets()
		s = targets[len(targets)-1]
	}
	return s
}

func TestOptions(t *testing.T) {
	const cutThenBore = "require sequence(cut, bore) "
	for _, c := range []struct {
		name, clauses string
		rules         Rules
		after, want   []string
	}{
		{"no rule", cutThenBore, 0, []string{"saw.cut"}, []string{"saw.repair", "drill.bore", "lathe.turn"}},
		{"a service that the task ignores retires", cutThenBore, Local, nil, []string{"saw.cut", "drill.bore"}},
		{"a quiet repair is forced", cutThenBore, Local, []string{"saw.cut"}, []string{"saw.repair"}},
		{"not if it may be wasted", cutThenBore + "worth 9", All, []string{"saw.cut"}, []string{"saw.repair", "drill.bore"}},
		{"unless it is ensured", cutThenBore + "worth 9 ensure G(saw is broken -> F(saw is idle))", All, []string{"saw.cut"}, []string{"saw.repair"}},
		{"a counted repair commutes", cutThenBore + "require at_most(1, repair)", All, []string{"saw.cut"}, []string{"saw.repair"}},
		{"so does one that a rule waits for", cutThenBore + "require G(turn -> !(saw is broken))", All, []string{"saw.cut"}, []string{"saw.repair"}},
		{"one that must wait does not", "require F(bore & saw is broken)", All, []string{"saw.cut"}, []string{"drill.bore"}},
		{"one order of jobs stands for all", "require F cut & F bore & F turn", All, nil, []string{"saw.cut"}},
		{"a step out of turn is useless", cutThenBore + "worth 9", All, nil, []string{"saw.cut"}},
		{"not if its breakdown is wanted", cutThenBore + "worth 9 require F(drill is broken)", All, nil, []string{"saw.cut", "drill.bore"}},
		{"a move past a limit is left out", "require F cut & F bore limit time <= 4", 0, []string{"saw.cut"}, []string{"drill.bore", "lathe.turn"}},
		{"so is one that may breach an ensure", "require F cut ensure G !(drill is broken)", 0, nil, []string{"saw.cut", "lathe.turn"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			sp := newSpace(t, plant+"task t { "+c.clauses+" }", c.rules)
			if got := sp.requests(sp.worst(t, c.after...)); !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestLostRunGoesOnUntilItMayGiveUp(t *testing.T) {
	sp := newSpace(t, plant+"task t { require F cut & F bore  limit time <= 4  ensure G(saw is broken -> F(saw is idle)) }", Local)
	broken := sp.worst(t, "saw.cut")
	if sp.Lost(broken) || sp.MayGiveUp(broken) {
		t.Fatal("a run with a broken saw is live, and may not give up")
	}
	// The repair is past the limit, which binds a lost run no longer.
	lost := sp.Concession(broken).Targets()[0]
	if got := sp.requests(lost); !sp.Lost(lost) || !slices.Equal(got, []string{"saw.repair"}) {
		t.Fatalf("after conceding, the options are %q", got)
	}
	if got := sp.Choice(lost, sp.Options(lost)[0]).Targets(); !slices.Equal(got, []int32{graph.Fail}) {
		t.Errorf("the repair leads to %v", got)
	}
}

func TestLimitsAreExactAtAnySize(t *testing.T) {
	const worker = "service w { initial final state s { big -> s cost 1e30  small -> s cost 1e-30 } }"
	sp := newSpace(t, worker+"task t { require at_least(9, big)  limit cost <= 2e30 + 1e-30 }", 0)
	for _, c := range []struct{ after, want []string }{
		{[]string{"w.big", "w.small"}, []string{"w.big", "w.small"}},
		{[]string{"w.big", "w.small", "w.small"}, []string{"w.small"}},
		{[]string{"w.big", "w.big"}, []string{"w.small"}},
		{[]string{"w.big", "w.small", "w.big"}, nil},
	} {
		if got := sp.requests(sp.worst(t, c.after...)); !slices.Equal(got, c.want) {
			t.Errorf("after %q got %q, want %q", c.after, got, c.want)
		}
	}
}

func TestOnlyNamedMembersAreToldApart(t *testing.T) {
	sp := newSpace(t, plant+"service press[5] = machine(stamp)  task t using press { require F(press[2] is broken) }", Local)
	var sizes []int
	for _, unit := range sp.Units {
		sizes = append(sizes, len(unit.Members))
	}
	if !slices.Equal(sizes, []int{4, 1}) {
		t.Errorf("the units have %v members", sizes)
	}
}

func TestStatesShareLabels(t *testing.T) {
	const counter = "service c { var n: 0..999 = 0  initial final state s { tick when n < 999 -> s(n = n + 1): 0.5 | s: 0.5 } }"
	sp := newSpace(t, counter+"task t { require F(c.n == 999) }", All)
	g := &graph.Graph{}
	s := sp.Root()
	sp.Explore(g, math.MaxInt)
	if sp.States != 999 || len(sp.Labels) > 3 {
		t.Fatalf("%d states have %d labels", sp.States, len(sp.Labels))
	}
	for ; int(s) < sp.Len(); s++ {
		if move := sp.Move(s, g.At(s, 0).Label()); move != sp.Options(s)[0] {
			t.Fatalf("the label in state %d stands for the move from %d", s, move.From)
		}
	}
}
