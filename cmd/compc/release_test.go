package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/compc/compiler/orchestrator"
)

// releaseData holds specifications of the first release, and what that release wrote for each: its
// report, an orchestrator, the report on that, and a journal when whole, partial and torn. These
// files are never regenerated.
const releaseData = "testdata/release"

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func writeFile(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
}

// succeed runs compc in a folder, and returns its standard output.
func succeed(t *testing.T, folder, input string, args ...string) []byte {
	t.Helper()
	var log bytes.Buffer
	command := exec.CommandContext(t.Context(), "compc", args...)
	command.Dir, command.Stdin, command.Stderr = folder, strings.NewReader(input), &log
	out, err := command.Output()
	if err != nil {
		t.Fatalf("compc %v: %v\n%s%s", args, err, out, &log)
	}
	return out
}

func forEachReleased(t *testing.T, test func(t *testing.T, name string)) {
	t.Helper()
	specs, err := filepath.Glob(releaseData + "/*.comp")
	if err != nil || len(specs) == 0 {
		t.Fatalf("no specifications: %v", err)
	}
	for _, spec := range specs {
		name := strings.TrimSuffix(filepath.Base(spec), ".comp")
		t.Run(name, func(t *testing.T) { test(t, name) })
	}
}

// dropNewFields removes the fields that old lacks, since a later version may add some.
func dropNewFields(old, current any) {
	switch current := current.(type) {
	case map[string]any:
		fields, _ := old.(map[string]any)
		for key, value := range current {
			if was, ok := fields[key]; ok {
				dropNewFields(was, value)
			} else {
				delete(current, key)
			}
		}
	case []any:
		members, _ := old.([]any)
		for i := range min(len(members), len(current)) {
			dropNewFields(members[i], current[i])
		}
	}
}

func TestReleasedReportsAgree(t *testing.T) {
	forEachReleased(t, func(t *testing.T, name string) {
		for report, args := range map[string][]string{
			".report.json":   {"solve", name + ".comp"},
			".verified.json": {"verify", name + ".comp", name + ".orchestrator.json"},
		} {
			var old, current any
			if err := json.Unmarshal(readFile(t, filepath.Join(releaseData, name+report)), &old); err != nil {
				t.Fatal(err)
			}
			if err := json.Unmarshal(succeed(t, releaseData, "", append(args, "--json", "--exact")...), &current); err != nil {
				t.Fatal(err)
			}
			dropNewFields(old, current)
			if diff := cmp.Diff(old, current); diff != "" {
				t.Errorf("%s (-released +now):\n%s", args[0], diff)
			}
		}
	})
}

func TestReleasedOrchestratorsAreWrittenAlike(t *testing.T) {
	forEachReleased(t, func(t *testing.T, name string) {
		file := readFile(t, filepath.Join(releaseData, name+".orchestrator.json"))
		o, err := orchestrator.Parse(file)
		if err != nil {
			t.Fatal(err)
		}
		if again := o.Marshal(); !bytes.Equal(again, file) {
			t.Errorf("it is now written as\n%s", again)
		}
	})
}

func TestReleasedJournalsResume(t *testing.T) {
	forEachReleased(t, func(t *testing.T, name string) {
		whole := readFile(t, filepath.Join(releaseData, name+".whole.journal"))
		for _, kind := range []string{"whole", "partial", "torn"} {
			begun := readFile(t, filepath.Join(releaseData, name+"."+kind+".journal"))
			// A step's line has "state", so it serves as the reply too.
			replies := whole[bytes.LastIndexByte(begun, '\n')+1:]
			journal := filepath.Join(t.TempDir(), "journal")
			writeFile(t, journal, begun)
			out := succeed(t, releaseData, string(replies), "run", name+".orchestrator.json", "--journal", journal)
			if want := fmt.Sprintln(`{"end": "success"}`); !bytes.HasSuffix(out, []byte(want)) || !bytes.Equal(readFile(t, journal), whole) {
				t.Errorf("from the %s journal it printed\n%sand left\n%s", kind, out, readFile(t, journal))
			}
		}
	})
}
