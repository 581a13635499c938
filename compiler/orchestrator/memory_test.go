package orchestrator_test

import (
	"path/filepath"
	"strings"
	"testing"

	"example.com/compc/compiler/orchestrator"
)

// It stamps, packs, and then repairs only if the stamp broke the press.
const remembering = `{
  "format": "comp-orchestrator", "version": 2, "task": "t", "start": 0,
  "memory": {
    "press": "idle"
  },
  "nodes": [
    {"service": "press", "action": "stamp", "next": {"broken": 1, "idle": 2}},
    {"store": "press", "value": "broken", "then": 2},
    {"service": "packer", "action": "pack", "next": {"idle": 3}},
    {"recall": "press", "next": {"*": 5, "broken": 4}},
    {"service": "press", "action": "repair", "next": {"idle": 5}},
    {"end": "success"}
  ]
}
`

func TestMemorySurvivesTheFileAndTheJournal(t *testing.T) {
	o, err := orchestrator.Parse([]byte(remembering))
	if err != nil {
		t.Fatal(err)
	}
	if got := string(o.Marshal()); got != remembering {
		t.Errorf("written back as\n%s", got)
	}
	for first, want := range map[string]string{"broken": "repair", "idle": ""} {
		path := filepath.Join(t.TempDir(), "journal")
		for _, reply := range []string{first, "idle", ""} {
			run, err := orchestrator.OpenRun(o, path)
			if err != nil {
				t.Fatal(err)
			}
			if reply != "" {
				err = run.Reply(reply)
			} else if request, _ := run.Request(); request.Action != want {
				t.Errorf("after %s it asks for %q, want %q", first, request.Action, want)
			}
			if closeErr := run.Close(); err != nil || closeErr != nil {
				t.Fatal(err, closeErr)
			}
		}
	}
}

func TestUnsoundMemoryIsRefused(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`"*": 5, `, ``, `line 10, column 33: node 3: "next" lacks "*"`},
		{`{"store": "press"`, `{"store": "oven"`, `node 1: "memory" has no cell "oven"`},
		{`"then": 2`, `"then": 1`, `node 1: it is in a loop that only recalls and stores`},
		{`"then": 2`, `"then": 6`, `"then" must be the index of a node`},
		{`, "then": 2`, ``, `"then" is missing`},
		{`"value": "broken"`, `"value": 3`, `"value" must be a string`},
		{`{"recall"`, `{"end": "success", "recall"`, `it takes only one of`},
		{`"press": "idle"`, `"press": "idle", "press": "x"`, `lists the cell "press" twice`},
		{`"memory"`, `"cells"`, `"memory" is missing`},
		{`"version": 2`, `"version": 1`, `node 1: it neither ends nor asks`},
	} {
		_, err := orchestrator.Parse([]byte(strings.Replace(remembering, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s: got %v, want %s", c.new, err, c.want)
		}
	}
}
