package orchestrator_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler/orchestrator"
)

func dialler() *orchestrator.Orchestrator {
	return &orchestrator.Orchestrator{Task: "call", Start: 1, Nodes: []orchestrator.Node{
		{End: orchestrator.Success},
		{Service: "radio", Action: "dial", Next: map[string]int{"occupé\n": 1, "linked": 0, "dead": 2}},
		{End: orchestrator.Failure},
	}}
}

var dialled = []string{"occupé\n", "occupé\n", "linked"}

func ExampleRun_Drive() {
	replies := []string{"full", "ready"}
	err := orchestrator.NewRun(tend()).Drive(context.Background(), func(_ context.Context, r orchestrator.Request) (string, error) {
		fmt.Println(r.Step, r.Service, r.Action)
		return replies[r.Step-1], nil
	})
	fmt.Println(err)
	// Output:
	// 1 cleaner clean
	// 2 cleaner vidé 🌱
	// <nil>
}

func TestDriveGoesOnAfterErrors(t *testing.T) {
	run, offline := orchestrator.NewRun(dialler()), errors.New("offline")
	var seen []bool
	drive := func(ctx context.Context, state string, err error) error {
		return run.Drive(ctx, func(_ context.Context, r orchestrator.Request) (string, error) {
			seen = append(seen, r.Unanswered)
			return state, err
		})
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := drive(ended, "linked", nil); !errors.Is(err, context.Canceled) {
		t.Errorf("with an ended context: %v", err)
	}
	if err := drive(t.Context(), "", offline); !errors.Is(err, offline) {
		t.Errorf("with a failing service: %v", err)
	}
	unexpected, ok := errors.AsType[*orchestrator.UnexpectedStateError](drive(t.Context(), "lost", nil))
	if !ok || !slices.Equal(unexpected.Expected, []string{"dead", "linked", "occupé\n"}) {
		t.Errorf("with an unexpected state: %v", unexpected)
	}
	if err := drive(t.Context(), "dead", nil); !errors.Is(err, orchestrator.ErrFailure) || run.Steps() != 1 {
		t.Errorf("at failure: %v after %d steps", err, run.Steps())
	}
	if !slices.Equal(seen, []bool{false, true, true}) {
		t.Errorf("the requests were marked unanswered: %v", seen)
	}
	if run.Reply("linked") == nil {
		t.Error("a reply after the end was accepted")
	}
}

// finish runs from a journal with the given content to the end. It returns the request that it
// began with, and the journal.
func finish(t *testing.T, content []byte) (orchestrator.Request, []byte) {
	t.Helper()
	path := journalWith(t, content)
	run, err := orchestrator.OpenRun(dialler(), path)
	if err != nil {
		t.Fatalf("%q: %v", content, err)
	}
	first, _ := run.Request()
	err = run.Drive(t.Context(), func(_ context.Context, r orchestrator.Request) (string, error) { return dialled[r.Step-1], nil })
	after, unread := os.ReadFile(path)
	if err := errors.Join(err, unread, run.Close()); err != nil {
		t.Fatal(err)
	}
	return first, after
}

func journalWith(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "journal")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestJournalResumesFromEveryByte(t *testing.T) {
	_, whole := finish(t, nil)
	header := bytes.IndexByte(whole, '\n') + 1
	for size := range len(whole) + 1 {
		want := orchestrator.Request{Service: "radio", Action: "dial", Step: 1, Unanswered: size >= header}
		if size > header {
			want.Step += bytes.Count(whole[header:size], []byte("}"))
		}
		if want.Step > len(dialled) {
			want = orchestrator.Request{}
		}
		if first, after := finish(t, whole[:size]); first != want || !bytes.Equal(after, whole) {
			t.Fatalf("from %q it resumed with %+v, want %+v, and left %q", whole[:size], first, want, after)
		}
	}
	// A power cut can leave zeros in place of the last line.
	if _, after := finish(t, append(whole[:header:header], make([]byte, 300)...)); !bytes.Equal(after, whole) {
		t.Errorf("from zeros it left %q", after)
	}
}

func TestJournalIsRefusedUntouched(t *testing.T) {
	_, journal := finish(t, nil)
	whole, lines := string(journal), strings.SplitAfter(string(journal), "\n")
	rewired := dialler()
	rewired.Nodes[1].Next["dead"] = 1
	for _, c := range []struct {
		o             *orchestrator.Orchestrator
		content, want string
	}{
		{tend(), whole, `belongs to another orchestrator (of task "call")`},
		{rewired, whole + `{"st`, "belongs to another orchestrator"},
		{dialler(), "my notes", "is not a journal"},
		{dialler(), "\n", "is not a journal"},
		{dialler(), tendFile, "is not a journal"},
		{dialler(), strings.Replace(whole, `"version": 1`, `"version": 3`, 1), "version 3, which is newer than version 2"},
		{dialler(), strings.Replace(whole, `"version": 1`, `"version": 2`, 1), "resume it from the specification"},
		{dialler(), strings.ReplaceAll(whole, "\n", "\r"), "line 1 is damaged"},
		{dialler(), lines[0][:40] + "\n", "line 1 is damaged"},
		{dialler(), lines[0] + "oops\n" + lines[1], "line 2 is damaged"},
		{dialler(), lines[0] + lines[2], "line 2 is damaged"},
		{dialler(), strings.Replace(whole, "linked", "lost", 1), "line 4 is damaged: unexpected state"},
		{dialler(), whole + lines[3], "line 5 is damaged"},
	} {
		path := journalWith(t, []byte(c.content))
		_, err := orchestrator.OpenRun(c.o, path)
		if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), c.want) || string(after) != c.content {
			t.Errorf("%q gave %v and left %q, want %q", c.content, err, after, c.want)
		}
	}
}

func TestJournalServesOneRunAtATime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "journal")
	for range 2 {
		run, err := orchestrator.OpenRun(dialler(), path)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := orchestrator.OpenRun(dialler(), path); err == nil || !strings.Contains(err.Error(), "another run is using it") {
			t.Errorf("a second run got %v", err)
		}
		if err := run.Close(); err != nil {
			t.Fatal(err)
		}
		if err := run.Reply("linked"); err == nil || run.Steps() != 0 {
			t.Errorf("a reply that was not recorded gave %v, and %d steps", err, run.Steps())
		}
	}
}

func TestImportsTheStandardLibraryAlone(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{if not .Standard}}{{.Name}}{{end}}").Output()
	if got := strings.TrimSpace(string(out)); err != nil || got != "orchestrator" {
		t.Errorf("it is built from %q (%v)", got, err)
	}
}
