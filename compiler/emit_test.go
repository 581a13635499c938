package compiler_test

import (
	"bytes"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

func TestEmittedGoCompilesAndRuns(t *testing.T) {
	module := t.TempDir()
	if err := os.CopyFS(module, os.DirFS("testdata/emit")); err != nil {
		t.Fatal(err)
	}
	save := func(path string, content []byte) {
		path = filepath.Join(module, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	emit := func(folder, name string, task *model.Task, o *orchestrator.Orchestrator) {
		source, err := compiler.EmitGo(task, o, name)
		if err != nil {
			t.Fatal(err)
		}
		if formatted, err := format.Source(source); err != nil || !bytes.Equal(formatted, source) {
			t.Errorf("%s is not in gofmt's layout (%v)", folder, err)
		}
		save(filepath.Join(folder, "orchestrator.go"), source)
	}
	save("go.mod", []byte("module generated\n\ngo 1.18\n"))

	task := compiler.LoadFile("testdata/emit/awkward.comp", compiler.LoadOptions{}).Spec.Tasks[0]
	built, _ := compiler.Build(t.Context(), task, compiler.Options{})
	emit("taskgo", "", task, built)

	done := orchestrator.Node{End: orchestrator.Success}
	emit("empty", "", &model.Task{Name: "9\n//go:build x\n\uFEFF\x00 ``"}, &orchestrator.Orchestrator{Nodes: []orchestrator.Node{done}})

	large := &orchestrator.Orchestrator{}
	for i := range 20_000 {
		large.Nodes = append(large.Nodes, orchestrator.Node{Service: "工場", Action: "ß", Next: map[string]int{"待機": i + 1}})
	}
	large.Nodes = append(large.Nodes, done)
	emit("large", "large", task, large)

	// It stamps with the second press only if the first request landed in "1".
	emit("memory", "memory", task, &orchestrator.Orchestrator{Memory: map[string]string{"`": "no"}, Nodes: []orchestrator.Node{
		{Service: "func", Action: "type", Next: map[string]int{"1": 1, "state": 2}},
		{Store: "`", Next: map[string]int{"yes": 2}},
		{Service: "press[1]", Action: "stamp %d", Next: map[string]int{"2": 3}},
		{Recall: "`", Next: map[string]int{"yes": 4, orchestrator.Otherwise: 5}},
		{Service: "press[2]", Action: "stamp %d", Next: map[string]int{"2": 5}},
		done,
	}})

	tool := func(args ...string) string {
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir, command.Env = module, append(os.Environ(), "GOWORK=off")
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, out)
		}
		return string(out)
	}
	tool("vet", "./...")
	const want = `check stamp stamp <nil>
true
true
unexpected state "lost" of "func" after "type"
the service "func" is nil
-1 node -1 has no next step
stamp stamp <nil>
stamp <nil>
false
`
	if got := tool("run", "."); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}

	if _, err := compiler.EmitGo(&model.Task{}, built, ""); err == nil {
		t.Error("an orchestrator of another task was accepted")
	}
}
