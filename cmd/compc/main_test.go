package main

import (
	"encoding/json"
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"example.com/compc/compiler"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"compc": main})
}

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
	})
}

// status is the script command "status N PROGRAM ARGS...". It runs the program, which must exit
// with status N and, if it was given --json, print a report and nothing else.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", got, args[0])
	}
	if slices.Contains(args, "--json") {
		var report compiler.Report
		ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &report))
		if report.Version != 1 || report.Diagnostics == nil || report.Tasks == nil {
			ts.Fatalf("not a report: %+v", report)
		}
	}
}
