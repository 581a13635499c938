package compiler_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

const workshop = `service lathe {
  initial final state idle { turn -> idle: 0.8 | broken: 0.2 cost 2  wait -> idle cost 0 }
  state broken { repair -> idle: 0.5 | broken: 0.5 cost 10 }
}
service "café" { initial final state "prêt" { "décaper" -> "prêt" } }
task part {
  require G !wait
  require F turn
}`

func taskToVerify(t testing.TB, text string) *model.Task {
	t.Helper()
	program := compiler.Load("spec.comp", []byte(text), compiler.LoadOptions{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("errors: %v", program.Diagnostics)
	}
	return program.Spec.Tasks[0]
}

// nodesOf reads nodes such as "lathe turn idle:1 broken:2" and "success".
func nodesOf(t testing.TB, lines ...string) *orchestrator.Orchestrator {
	t.Helper()
	o := &orchestrator.Orchestrator{}
	for _, line := range lines {
		words := strings.Fields(line)
		if len(words) == 1 {
			o.Nodes = append(o.Nodes, orchestrator.Node{End: line})
			continue
		}
		node := orchestrator.Node{Service: words[0], Action: words[1], Next: map[string]int{}}
		for _, edge := range words[2:] {
			var state string
			var next int
			if _, err := fmt.Sscan(strings.Replace(edge, ":", " ", 1), &state, &next); err != nil {
				t.Fatal(err)
			}
			node.Next[state] = next
		}
		o.Nodes = append(o.Nodes, node)
	}
	return o
}

func TestVerifyTellsWhatIsAchieved(t *testing.T) {
	task := taskToVerify(t, workshop)
	for _, c := range []struct{ name, nodes, want string }{
		{"best", "lathe turn idle:2 broken:1;lathe repair idle:2 broken:1;success", "almost_sure · P = 1 · cost 6"},
		{"gives up", "lathe turn idle:1 broken:2;success;failure", "possible · P = 0.8 · cost 2"},
		{"gives up at the goal", "lathe turn idle:1 broken:1;failure", "possible · P = 0.8 · cost 2"},
		{"goes on past the goal", "lathe turn idle:0 broken:1;lathe repair idle:0 broken:1", "almost_sure · P = 1 · cost 6"},
		{"waits for ever", "lathe wait idle:0", "impossible · P = 0"},
		{"decomposed accents", "lathe turn idle:2 broken:1;cafe\u0301 de\u0301caper pre\u0302t:1;success", "possible · P = 0.8 · cost 2"},
		{"faults that no run meets", "lathe turn idle:1 broken:2 melted:3;success;failure;nobody nothing", "possible · P = 0.8 · cost 2"},
	} {
		for _, exact := range []bool{false, true} {
			got, fault := compiler.Verify(t.Context(), task, nodesOf(t, strings.Split(c.nodes, ";")...), compiler.Options{Exact: exact})
			if fault != nil || got.Summary() != c.want {
				t.Errorf("%s: got %s, %+v, want %s", c.name, got.Summary(), fault, c.want)
			}
		}
	}
}

func TestVerifyGivesTheOffendingRun(t *testing.T) {
	task := taskToVerify(t, workshop)
	for _, c := range []struct {
		nodes, code, message, run string
		line                      int
	}{
		{"mill turn idle:0", compiler.CodeUnknownService, `node 0 asks the service "mill", which the task does not use`, `[]`, 6},
		{"lathe turn idle:0 broken:0", compiler.CodeNotOffered, `node 0 asks "lathe" for "turn", but in state "broken" it offers only "repair"`,
			`[{"node":0,"service":"lathe","action":"turn","state":"broken"}]`, 3},
		{"lathe turn broken:1;failure", compiler.CodeMissingOutcome, `node 0 has no next node for the state "idle", in which "lathe" may land after "turn"`,
			`[{"node":0,"service":"lathe","action":"turn","state":"idle"}]`, 2},
		{"lathe turn idle:1 broken:1;success", compiler.CodeFalseSuccess, `node 1 claims success, but "lathe" is in state "broken", which is not final`,
			`[{"node":0,"service":"lathe","action":"turn","state":"broken"}]`, 3},
		{"success", compiler.CodeFalseSuccess, `node 0 claims success, but the trace does not meet this requirement`, `[]`, 8},
	} {
		answer, fault := compiler.Verify(t.Context(), task, nodesOf(t, strings.Split(c.nodes, ";")...), compiler.Options{})
		if fault == nil || answer.Summary() != "unknown" {
			t.Fatalf("%s: got %s, %+v", c.nodes, answer.Summary(), fault)
		}
		run, err := json.Marshal(fault.Run)
		if d := fault.Diagnostic(); err != nil || d.Code != c.code || d.Message != c.message || d.Span.Position().Line != c.line || string(run) != c.run {
			t.Errorf("%s: got %s at line %d: %s after %s", c.nodes, d.Code, d.Span.Position().Line, d.Message, run)
		}
	}
}

// A longRun is a task of many steps with an orchestrator that takes them in order.
type longRun struct {
	name, spec, want string
	nodes            []string
}

// longRuns have far more states in their full products than in their orchestrators.
func longRuns(size int) []longRun {
	each := func(format, separator string) string {
		var parts []string
		for i := range size {
			parts = append(parts, strings.NewReplacer(
				"#", fmt.Sprint(i), "^", fmt.Sprint(i+1), "$1", fmt.Sprint(2*i+1), "$2", fmt.Sprint(2*i+2)).Replace(format))
		}
		return strings.Join(parts, separator)
	}
	nodes := func(format, end string) []string { return append(strings.Split(each(format, ";"), ";"), end) }
	breakable := each("service m# { initial final state ok { job# -> ok | bad } state bad { fix -> ok cost 2 } }", "\n")
	repairs := nodes("m# job# ok:$2 bad:$1;m# fix ok:$2", "success")
	worst := fmt.Sprint("realizable · worst-case cost ", 3*size)
	return []longRun{
		{"line", breakable + "task t {" + each("require F job# require job# R !job^", " ") + fmt.Sprintf("} service z { initial final state s { job%d -> s } }", size), worst, repairs},
		{"nested", breakable + "task t { require " + each("F(job# &", " ") + " true" + each(")", "") + "}", worst, repairs},
		{
			"two ends", each("service m# { initial state new { job -> a: 0.5 | b: 0.5 } final state a final state b }", "\n") + "task t { require F job }",
			fmt.Sprint("realizable · P = 1 · cost ", size), nodes("m# job a:^ b:^", "success"),
		},
		{
			"stranded", each("service m# { initial state new { job -> a | b } final state a state b }", "\n") + "task t { require F job }",
			"possible", nodes("m# job a:^ b:^", "failure"),
		},
		{
			"count", fmt.Sprintf("service m { initial final state s { a -> s } } task t { require exactly(%d, a) }", 10*size),
			fmt.Sprint("realizable · P = 1 · cost ", 10*size), []string{"m a s:0"},
		},
	}
}

func TestVerifyStaysSmall(t *testing.T) {
	const size = 100
	for _, c := range longRuns(size) {
		got, fault := compiler.Verify(t.Context(), taskToVerify(t, c.spec), nodesOf(t, c.nodes...), compiler.Options{MaxMemory: 16 << 20})
		if fault != nil || got.Summary() != c.want || got.Stats.States > 10*size+1 {
			t.Errorf("%s: got %s, %+v in %d states, want %s", c.name, got.Summary(), fault, got.Stats.States, c.want)
		}
	}
}

func BenchmarkVerify(b *testing.B) {
	for _, c := range longRuns(1000) {
		task, o := taskToVerify(b, c.spec), nodesOf(b, c.nodes...)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if got, fault := compiler.Verify(b.Context(), task, o, compiler.Options{}); got.Summary() != c.want {
					b.Fatal(got.Summary(), fault)
				}
			}
		})
	}
}

func TestVerifyKeepsToItsBudgets(t *testing.T) {
	// The formula must remember the last 40 steps, and the coin makes them arbitrary.
	task := taskToVerify(t, `service coin { initial final state heads { a -> heads | tails } final state tails { b -> heads | tails } }
		task t { require F(a & `+strings.Repeat("X ", 40)+"(b & last)) }")
	o := nodesOf(t, "coin a heads:0 tails:1", "coin b heads:0 tails:1")
	got, fault := compiler.Verify(t.Context(), task, o, compiler.Options{MaxMemory: 1 << 20})
	if fault != nil || !errors.Is(got.Stopped, solver.ErrMemory) || got.Verdict != model.Unknown {
		t.Errorf("got %s, %+v, want to run out of memory", got.Summary(), fault)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, fault = compiler.Verify(ctx, task, o, compiler.Options{Progress: func(compiler.Progress) { cancel() }})
	if fault != nil || !errors.Is(got.Stopped, context.Canceled) || got.Verdict != model.Unknown {
		t.Errorf("got %s, %+v, want to be interrupted", got.Summary(), fault)
	}
}
