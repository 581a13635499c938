package replay

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler/internal/verify/chain"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

// randomLine returns two rounds through three stations, and an orchestrator with a cell for each.
func randomLine(t *testing.T, r *rand.Rand) (*model.Task, *orchestrator.Orchestrator) {
	var text strings.Builder
	o := &orchestrator.Orchestrator{Memory: map[string]string{}, Nodes: []orchestrator.Node{{End: orchestrator.Success}, {End: orchestrator.Failure}}}
	add := func(node orchestrator.Node) int {
		o.Nodes = append(o.Nodes, node)
		return len(o.Nodes) - 1
	}
	visit := func(i int, job bool, then int) int {
		m := fmt.Sprint("m", i)
		done := add(orchestrator.Node{Store: m, Next: map[string]int{"idle": then}})
		if job {
			broken := add(orchestrator.Node{Store: m, Next: map[string]int{"broken": then}})
			done = add(orchestrator.Node{Service: m, Action: fmt.Sprint("job", i), Next: map[string]int{"idle": done, "broken": broken, "dead": 1}})
		}
		repair := add(orchestrator.Node{Service: m, Action: "repair", Next: map[string]int{"idle": done, "broken": len(o.Nodes)}})
		return add(orchestrator.Node{Recall: m, Next: map[string]int{"broken": repair, orchestrator.Otherwise: done}})
	}
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	for i := range 3 {
		fmt.Fprintf(&text, "service m%d { initial final state idle { job%[1]d -> idle: 0.7 | %s cost %d }\n%s state broken { repair -> %s } state dead }\n",
			i, pick("broken: 0.3", "broken: 0.3", "broken: 0.2 | dead: 0.1"), r.IntN(5), pick("", "", "", "", "", "final"), pick("idle", "idle", "idle: 0.5 | broken: 0.5"))
		o.Memory[fmt.Sprint("m", i)] = "idle"
		o.Start = visit(i, false, o.Start)
	}
	fmt.Fprintf(&text, `service qa { initial final state good { inspect -> %[1]s } state bad { inspect -> %[1]s } state lost }
		task t { ignore repair require at_least(2, job0) & end(inspect) }`, pick("good", "good", "good: 0.9 | bad: 0.1", "good: 0.8 | bad: 0.1 | lost: 0.1"))
	for range 2 {
		inspect := add(orchestrator.Node{Service: "qa", Action: "inspect", Next: map[string]int{"good": o.Start, "lost": 1}})
		o.Start = visit(0, true, visit(1, true, visit(2, true, inspect)))
		o.Nodes[inspect].Next["bad"] = []int{o.Start, o.Start, 1}[r.IntN(3)]
	}
	program := lang.Load("line.comp", []byte(text.String()), lang.Options{})
	if len(program.Spec.Tasks) == 0 {
		t.Fatal(program.Diagnostics)
	}
	return program.Spec.Tasks[0], o
}

func damage(r *rand.Rand, o *orchestrator.Orchestrator) {
	at := 2 + r.IntN(len(o.Nodes)-2)
	node := &o.Nodes[at]
	key := slices.Sorted(maps.Keys(node.Next))[r.IntN(len(node.Next))]
	if node.Cell() == "" && r.IntN(4) == 0 {
		delete(node.Next, key)
	} else {
		node.Next[key] = max(0, at-1-r.IntN(6))
	}
}

func TestASerialGraphHasTheProductsValues(t *testing.T) {
	describe := func(b *budget.Budget, g *Graph, task *model.Task) string {
		c := chain.New(b, g)
		values := c.Values(chain.Query{Objectives: task.Objectives(), Exact: true})
		text := fmt.Sprint(c.Verdict(0), values.Probability(g.Origin()), values.Expected(0, 0))
		if worst := c.WorstRuns(task.Objectives()); worst != nil {
			text += fmt.Sprint(worst[0])
		}
		return text
	}
	serials, faults := 0, 0
	for seed := range uint64(600) {
		r, b := rand.New(rand.NewPCG(seed, 0)), budget.New(t.Context(), 0)
		task, o := randomLine(t, r)
		for range seed % 3 {
			damage(r, o)
		}
		whole := new(Graph)
		want := whole.Explore(b, task, o)
		serial, got := newExplorer(b, task, o).exploreSerially(true)
		switch {
		case serial == nil:
		case (got == nil) != (want == nil):
			t.Errorf("seed %d: the fault is %+v, want %+v", seed, got, want)
		case got != nil:
			faults++
		default:
			serials++
			if got, want := describe(b, serial, task), describe(b, whole, task); got != want {
				t.Errorf("seed %d: got %s, want %s", seed, got, want)
			}
			goal := int32(slices.IndexFunc(serial.states, func(s State) bool { return s.Node == succeeded }))
			state := int32(0)
			for _, step := range serial.RunTo(goal) {
				if step != whole.Step(state, step.Outcome) {
					t.Fatalf("seed %d: the merged run is not one of the product", seed)
				}
				state = whole.Successors(state)[step.Outcome]
			}
			if !whole.Succeeded(state) {
				t.Errorf("seed %d: the merged run does not succeed", seed)
			}
		}
	}
	if serials < 60 || faults < 20 {
		t.Errorf("only %d serial graphs and %d faults were compared", serials, faults)
	}
}
