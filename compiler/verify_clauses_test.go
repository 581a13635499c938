package compiler_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
)

func TestVerifyFindsFaultAgainstEnsuresLimitsAndReports(t *testing.T) {
	const services = `service eu {
	  var tries: 0..1 = 0
	  initial final state old { canary -> old(tries = 0) | old(tries = 1) | sick cost 2  wait -> old }
	  state sick { rollback -> old(tries = 0) }
	}`
	for _, test := range []struct {
		clauses, code, blamed, message string
		nodes                          []string
	}{
		{
			"require F canary for i in 1..1 { ensure G(eu is sick -> F rollback) }", compiler.CodeBrokenEnsure, "G(eu is sick -> F rollback)",
			"node 2 gives up, but the trace does not meet this `ensure`, where i = 1",
			[]string{"eu canary old(tries=0):1 old(tries=1):1 sick:2", "success", "failure"},
		},
		{"ensure F canary", compiler.CodeEndlessLoop, "F canary", "node 0 loops for ever", []string{"eu wait old:0"}},
		{"require F canary", compiler.CodeMissingOutcome, "canary ->", `"old(tries=0)"`, []string{"eu canary old:1 sick:1", "failure"}},
		{
			"require at_least(2, wait) limit cost <= 1", compiler.CodeFalseSuccess, "limit cost <= 1", "passed this limit",
			[]string{"eu wait old:1", "eu wait old:2", "success"},
		},
	} {
		task := taskToVerify(t, services+"\ntask t { "+test.clauses+" }")
		_, fault := compiler.Verify(t.Context(), task, nodesOf(t, test.nodes...), compiler.Options{})
		if fault == nil || fault.Code != test.code || !strings.HasPrefix(fault.Span.Text(), test.blamed) || !strings.Contains(fault.Message, test.message) {
			t.Errorf("%s: got %+v, want %s at %q", test.clauses, fault, test.code, test.blamed)
		}
	}
}

// Each machine stops in one of two states, which the formulas see but need not remember.
func TestVerifyForgetsServicesThatFormulasSee(t *testing.T) {
	const size = 60
	var nodes []string
	for i := 1; i <= size; i++ {
		nodes = append(nodes, fmt.Sprintf("m[%d] go left:%[1]d right:%[1]d", i))
	}
	o := nodesOf(t, append(nodes, "success")...)
	for _, clauses := range []string{
		"for i in 1..n { require G(m[i] is new | m[i] is left | m[i] is right) }",
		"require end(m is left | m is right)",
		"ensure G(m is left -> F go) | F(m is right | m is left)",
		"require sequence(i in 1..n: m[i] is left | m[i].go & m[i] is right)",
		"limit time <= n * n",
	} {
		task := taskToVerify(t, fmt.Sprintf(`const n = %d
			service m[i in 1..n] { initial state new { go -> left: 1/2 | right: 1/2 cost 1, time i } final state left final state right }
			task t { %s }`, size, clauses))
		answer, fault := compiler.Verify(t.Context(), task, o, compiler.Options{MaxMemory: 16 << 20})
		if fault != nil || answer.Verdict != model.Realizable || answer.Stats.States > 4*size {
			t.Errorf("%s: got %v after %d states, with the fault %+v", clauses, answer.Verdict, answer.Stats.States, fault)
		}
	}
}
