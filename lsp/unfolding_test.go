package lsp_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestSavedTableUpdatesTheAnswer(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.awaitMessage("client/registerCapability", "**/*.csv")
	e.write("t.csv", "job,price\nwork,2\n")
	e.open("a.comp", "table t = \"t.csv\"\nservice w { initial final state s { for r in t { r.job -> s cost r.price } } }\ntask job { require work }")
	e.awaitLabels("a.comp", "cost 2")

	e.write("t.csv", "job;price\nwork;3,5\n")
	e.awaitLabels("a.comp", "cost 3.5")

	e.write("t.csv", "job,price\n\nwork,\"1,234\"\n")
	e.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": e.uri("t.csv"), "type": 2}}})
	e.until(func() (any, bool) {
		cell, reader := e.diagnostics("t.csv").Diagnostics, e.diagnostics("a.comp").Diagnostics
		return []any{cell, reader}, len(cell) == 1 && cell[0].Range.Start == position{2, 6} &&
			len(reader) == 1 && reader[0].Range.Start.Line == 1 && strings.HasPrefix(reader[0].Message, "t.csv:3: `1,234` is ambiguous")
	})
	e.awaitLabels("a.comp")

	e.write("t.csv", "job,price\nwork,4\n")
	e.awaitLabels("a.comp", "cost 4")
	e.awaitCodes("t.csv")
}

// grids returns services with size² states each, and a task that needs them all.
func grids(count, size int) string {
	return fmt.Sprintf(`service g[i in 1..%d] {
  var x: 1..%[2]d = 1
  var y: 1..%[2]d = 1
  initial final state s { east when x < %[2]d -> s(x = x + 1) cost i north when y < %[2]d -> s(y = y + 1) }
}
task big using g { require east }
`, count, size)
}

func TestUnfoldingHoldsUpNoEdit(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", grids(4, 990))
	e.awaitLabels("a.comp", "unfolding…")
	e.replace("a.comp", grids(4, 991)+"const k = nothing")
	e.awaitCodes("a.comp", "unknown-constant")
	e.awaitLabels("a.comp", "unfolding…")

	e.replace("a.comp", grids(1, 120))
	e.awaitLabels("a.comp", "cost 1")
	var built struct{ Text string }
	e.replace("a.comp", grids(1, 121))
	e.call("workspace/executeCommand", object{"command": "compc.build", "arguments": []string{e.uri("a.comp"), "big"}}, &built)
	if !strings.Contains(built.Text, "east") {
		t.Errorf("built %q", built.Text)
	}

	// This error shows only in the last states to be unfolded.
	e.replace("a.comp", strings.Replace(grids(1, 150), "y < 150", "y < 150 | x == 150", 1))
	e.until(func() (any, bool) {
		got := e.diagnostics("a.comp").Diagnostics
		return got, len(got) == 1 && strings.Contains(got[0].Message, "151")
	})
}

func TestDotInvitesOnlyMembers(t *testing.T) {
	e := newEditor(t, modern, nil)
	for typed, want := range map[string]bool{"require w.": true, "require F w2.": true, "for i in 1.": false, "for i in 1..": false, "worth 2.": false} {
		line := "task t { " + typed
		e.open("a.comp", cheap(1)+"service w2 { initial final state s { go -> s } }\n"+line+" }")
		var list struct{ Items []any }
		e.call("textDocument/completion", object{"textDocument": object{"uri": e.uri("a.comp")}, "position": position{4, len(line)},
			"context": object{"triggerCharacter": "."}}, &list)
		if len(list.Items) > 0 != want {
			t.Errorf("after %q: %v", typed, list.Items)
		}
	}
}
