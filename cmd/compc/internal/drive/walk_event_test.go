package drive_test

import (
	"context"
	"strings"
	"testing"

	"example.com/compc/cmd/compc/internal/drive"
	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
)

const bakery = `const price = 3
service oven {
	initial final state idle { bake -> idle cost price }
	state broken { repair -> idle cost 2 }
}
service grill { initial final state idle { bake -> idle cost 10 } }
service door { initial final state shut { open -> ajar } state ajar { close -> shut cost 0 } }
task loaf {
	require open & X bake
	ensure G(open -> F close)
}`

// An execution is a drive.Replanner without budgets.
type execution struct{ *compiler.Execution }

func (e execution) Reply(state string) error { return e.Execution.Reply(context.Background(), state) }

func (e execution) Apply(event orchestrator.Event) error {
	return e.Execution.Apply(context.Background(), event)
}

func (e execution) Show(p *terminal.Printer) { p.Printf("%s\n", e.Report().Verdict) }

func (e execution) Outlook() string {
	if answer := e.Remaining(context.Background()); answer != nil {
		return answer.Summary()
	}
	return "lost"
}

func TestWalkTakesEvents(t *testing.T) {
	// Each case starts once the door is open, and lists what is then printed, in order.
	for input, want := range map[string][]string{
		"withdraw oven\n\n\n":                               {"Planned again", "Step 2: ask grill to bake", " 10\n", "success"},
		"withdraw oven\nrestore oven\n\n\n":                 {"ask grill", "Step 2: ask oven to bake", " 3\n", "success"},
		"set price=12\n\n\n":                                {"Step 2: ask grill to bake", "success"},
		"found oven=broken\n\n\n\n":                         {"Step 2: ask grill to bake", " 12\n", "ask oven to repair", "after 4 steps"},
		`{"found": "oven", "state": "broken"}` + "\n\n\n\n": {"Step 2: ask grill to bake", "after 4 steps"},
		"withdraw ovn\nset price\nfound oven=hot\n\n\n":     {"did you mean oven", "set NAME=VALUE", "no state", "after 3 steps"},
		"withdraw oven\nwithdraw grill\n\n":                 {"impossible", "Step 2: ask door to close", "lost", "failure"},
		"withdraw door\n\n":                                 {"The run ends here", "failure", "not met: ensure G(open -> F close)"},
		"withdraw door\nhm\nrestore door\n\n\n":             {"The run ends here", "none of the changes", "Step 2: ask oven", "success"},
	} {
		run, err := compiler.Execute(t.Context(), lang.Load("bakery.comp", []byte(bakery), lang.Options{}), "loaf", compiler.ExecuteOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if err := drive.Walk(execution{run}, "loaf", strings.NewReader("\n"+input), terminal.Plain(&out)); err != nil {
			t.Errorf("%q gave %v", input, err)
		}
		_, rest, _ := strings.Cut(out.String(), "Step 2: ask oven to bake")
		for _, text := range want {
			var found bool
			_, rest, found = strings.Cut(rest, text)
			if !found {
				t.Errorf("%q printed no %q in its place:\n%s", input, text, &out)
				break
			}
		}
	}
}
