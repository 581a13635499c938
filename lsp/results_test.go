package lsp_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// hintsOnly has the capabilities of an editor that cannot be told to refresh its hints.
const hintsOnly = `{"textDocument": {"inlayHint": {}}}`

// cheap returns a task that costs price, which stands at line 0, column 14.
func cheap(price any) string {
	return fmt.Sprintf("const price = %v\nservice w { initial final state s { work -> s cost price } }\ntask job using w { require work }\n", price)
}

// costly returns tasks that differ in meaning, and that no test lives to see solved.
func costly(tasks int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	var names []string
	for i := range 24 {
		names = append(names, fmt.Sprint("m", i))
		fmt.Fprintf(&text, "service m%d {\n", i)
		for s, mark := range []string{"initial", "", "", "", "final"} {
			fmt.Fprintf(&text, "%s state s%d {", mark, s)
			for k, action := range random.Perm(4)[:2] {
				fmt.Fprintf(&text, " %c -> s%d: 60%% | s%d: 40%% cost %d", 'a'+action, (s+1+k)%5, (s+3+random.IntN(3))%5, 1+random.IntN(9))
			}
			text.WriteString(" }\n")
		}
		text.WriteString("}\n")
	}
	for i := range tasks {
		fmt.Fprintf(&text, "task hard%d using %s { require G(a -> WX !a) & alternate_response(b, c) & at_least(%d, d) }\n", i, strings.Join(names, ", "), i+1)
	}
	return text.String()
}

func TestHintFollowsEdits(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", cheap(2))
	e.awaitLabels("a.comp", "realizable · P = 1 · cost 2")
	e.change("a.comp", object{"range": span{position{0, 14}, position{0, 15}}, "text": "7"}, object{"range": span{position{0, 15}, position{0, 15}}, "text": "5"})
	if got := e.labels("a.comp"); len(got) != 1 || strings.Contains(got[0], "cost 2") {
		t.Errorf("after an edit the hints are %q", got)
	}
	e.awaitLabels("a.comp", "cost 75")
	e.replace("a.comp", cheap("1 +"))
	if got := e.labels("a.comp"); len(got) > 0 {
		t.Errorf("a broken task has the hints %q", got)
	}
}

func TestResultIsShownOnce(t *testing.T) {
	for _, c := range []struct {
		capabilities, mode string
		hints, codes       []string
	}{
		{`{}`, "auto", nil, []string{"expect-failed", "result"}},
		{hintsOnly, "auto", nil, []string{"expect-failed", "result"}},
		{modern, "auto", []string{"cost 2"}, []string{"expect-failed"}},
		{modern, "diagnostics", nil, []string{"expect-failed", "result"}},
		{`{}`, "hints", []string{"cost 2"}, []string{"expect-failed"}},
		{modern, "off", nil, nil},
	} {
		e := newEditor(t, c.capabilities, object{"results": c.mode})
		e.open("a.comp", strings.Replace(cheap(2), "require", "expect cost < 1 require", 1))
		if got := e.awaitCodes("a.comp", c.codes...); len(got) == 2 && (got[1].Severity != 3 || got[1].Message != "realizable · P = 1 · cost 2") {
			t.Errorf("the result is %+v", got[1])
		}
		e.awaitLabels("a.comp", c.hints...)
	}
}

func TestCostlyTasksHoldUpNoCheapOne(t *testing.T) {
	e := newEditor(t, modern, object{"timeout": "1h", "maxMemory": "4GiB"})
	const tasks = 12
	e.open("a.comp", costly(tasks)+cheap(2))
	solving := slices.Repeat([]string{"solving…"}, tasks)
	e.awaitLabels("a.comp", append(solving, "cost 2")...)
	e.awaitMessage("$/progress", `"title":"Solving"`)
	e.replace("a.comp", costly(tasks)+cheap(3))
	e.awaitLabels("a.comp", append(solving, "cost 3")...)
	e.replace("a.comp", cheap(3))
	e.awaitMessage("$/progress", `"kind":"end"`)
}

func TestBudgets(t *testing.T) {
	e := newEditor(t, modern, object{"compc": object{"timeout": 0.2}})
	e.open("a.comp", costly(1))
	e.awaitLabels("a.comp", "out of time")
	before := e.labels("a.comp")
	e.replace("a.comp", "// A comment.\n"+cheap(1)+costly(1))
	if after := e.labels("a.comp"); after[1] != before[0] {
		t.Errorf("%q became %q, though its meaning is the same", before, after)
	}
	e.configure(object{"compc": object{"timeout": "1h"}})
	e.awaitLabels("a.comp", "cost 1", "solving… ")
	e.configure(object{"timeout": "1h", "maxMemory": "20kB"})
	e.awaitLabels("a.comp", "", "out of memory")
}

func TestSettingsArePulledAndChecked(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", cheap(2))
	e.awaitLabels("a.comp", "cost 2")
	e.mu.Lock()
	e.settings = object{"results": "diagnostics", "timeout": -1}
	e.mu.Unlock()
	e.configure(nil)
	e.awaitCodes("a.comp", "result")
	e.awaitLabels("a.comp")
	e.awaitMessage("window/showMessage", "compc.timeout is ignored")
}

// This client asks for hints as eglot does: after an edit, from that line down, and at no other time.
func TestClientThatCannotRefreshSeesEachResult(t *testing.T) {
	for _, mode := range []string{"auto", "hints"} {
		e := newEditor(t, hintsOnly, object{"results": mode})
		var hints []hint
		askFrom := func(line int) {
			var fresh []hint
			e.call("textDocument/inlayHint", object{"textDocument": object{"uri": e.uri("a.comp")}, "range": span{position{line, 0}, position{9, 0}}}, &fresh)
			hints = append(slices.DeleteFunc(hints, func(h hint) bool { return h.Position.Line >= line }), fresh...)
		}
		awaitShown := func(want string) {
			e.until(func() (any, bool) {
				shown := fmt.Sprint(hints, e.diagnostics("a.comp").Diagnostics)
				return shown, strings.Contains(shown, want) && (mode == "hints" || strings.Count(shown, "cost") == 1)
			})
		}
		e.write("lib.comp", cheap(2))
		e.open("a.comp", "import \"lib.comp\"\ntask t {\nrequire work\n}")
		askFrom(0)
		awaitShown("cost 2")
		e.change("a.comp", object{"range": span{position{2, 12}, position{2, 12}}, "text": " & X work"})
		askFrom(2)
		awaitShown("cost 4")
		e.open("lib.comp", cheap(3))
		awaitShown("cost 6")
	}
}

func TestHintsForClientThatCannotRefresh(t *testing.T) {
	e := newEditor(t, hintsOnly, object{"timeout": "300ms", "results": "hints"})
	e.open("a.comp", costly(1))
	if got := e.labels("a.comp"); !strings.Contains(got[0], "out of time") {
		t.Errorf("the request was not held: %q", got)
	}

	// The cheap task's hint cannot wait for the other, whose result must then come in another way.
	e.configure(object{"timeout": "1h"})
	e.replace("a.comp", costly(1)+cheap(2))
	e.awaitLabels("a.comp", "solving…", "cost 2")
	e.configure(object{"timeout": "10ms"})
	e.awaitCodes("a.comp", "result")
	e.awaitLabels("a.comp", "out of time", "cost 2")
	e.awaitCodes("a.comp")
}

func TestImportsFollowBuffersAndDisk(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.awaitMessage("client/registerCapability", "**/*.comp")
	e.open("a.comp", `import "lib.comp"`+strings.TrimPrefix(cheap(0), "const price = 0"))
	e.awaitCodes("a.comp", "bad-import")

	// No watcher tells of this one.
	e.write("lib.comp", "const price = 2")
	e.awaitLabels("a.comp", "cost 2")

	// Only the watcher tells of this one, as the file's size and time are the same.
	path := filepath.Join(e.folder, "lib.comp")
	info, err := os.Stat(path)
	e.write("lib.comp", "const price = 3")
	if err != nil || os.Chtimes(path, info.ModTime(), info.ModTime()) != nil {
		t.Fatal("cannot keep the file's time")
	}
	e.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": e.uri("lib.comp"), "type": 2}}})
	e.awaitLabels("a.comp", "cost 3")

	e.open("lib.comp", "const price = 4")
	e.awaitLabels("a.comp", "cost 4")
	e.replace("lib.comp", "const price = 4 / 0")
	e.awaitCodes("a.comp", "errors-in-import")
	e.awaitCodes("lib.comp", "division-by-zero")
	e.notify("textDocument/didClose", e.about("lib.comp"))
	e.awaitLabels("a.comp", "cost 3")
	e.awaitCodes("lib.comp")

	e.write("lib.comp", "const price = nothing")
	e.notify("textDocument/didSave", e.about("a.comp"))
	e.awaitCodes("lib.comp", "unknown-constant")
	e.notify("textDocument/didClose", e.about("a.comp"))
	e.awaitCodes("lib.comp")
	e.awaitCodes("a.comp")
}

func TestImportThroughLinkSeesBuffer(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.write("real/lib.comp", cheap(1))
	if err := os.Symlink("real", filepath.Join(e.folder, "link")); err != nil {
		t.Skip(err)
	}
	e.open("real/lib.comp", cheap(5))
	e.open("a.comp", `import "link/lib.comp" task t { require work }`)
	e.awaitLabels("a.comp", "cost 5")
}

func TestImportLeavesLinkedFolder(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.write("real/lib.comp", cheap(7))
	e.write("real/plans/other.comp", "")
	e.write("lib.comp", cheap(99))
	if err := os.Symlink("real/plans", filepath.Join(e.folder, "plans")); err != nil {
		t.Skip(err)
	}
	e.open("plans/a.comp", `import "../lib.comp" task t { require work }`)
	e.awaitLabels("plans/a.comp", "cost 7")
	e.open("real/lib.comp", cheap(8))
	e.awaitLabels("plans/a.comp", "cost 8")
}

// presses returns a task for which a good plan is found at once, and the best one never.
func presses() string {
	random := rand.New(rand.NewPCG(3, 4))
	var text strings.Builder
	for i := range 30 {
		fmt.Fprintf(&text, "service p%d {\n", i)
		for wear := range 4 {
			marks := map[bool]string{true: "initial final", false: "final"}[wear == 0]
			fmt.Fprintf(&text, "%s state w%d { stamp -> w%d: 80%% | broken: 20%% cost %d }\n", marks, wear, min(wear+1, 3), 10+3*wear+random.IntN(9))
		}
		fmt.Fprintf(&text, "state broken { repair -> w0 cost %d }\n}\n", 20+random.IntN(20))
	}
	return text.String() + "task t { ignore repair require exactly(60, stamp) }"
}

func TestGap(t *testing.T) {
	e := newEditor(t, modern, object{"timeout": "1h"})
	e.open("a.comp", presses())
	e.until(func() (any, bool) {
		got := fmt.Sprint(e.labels("a.comp"))
		return got, strings.HasPrefix(got, "[solving…") && strings.Contains(got, "gap ")
	})
	e.configure(object{"timeout": "1h", "gap": "30%"})
	e.until(func() (any, bool) {
		got := fmt.Sprint(e.labels("a.comp"))
		return got, strings.HasPrefix(got, "[realizable") && strings.Contains(got, "gap ") && !strings.Contains(got, "out of")
	})
	e.awaitCodes("a.comp")
}
