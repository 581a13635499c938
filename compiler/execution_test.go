package compiler_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
)

const crewSpec = `
const size = 1
service crew[i in 1..size] {
  initial final state idle { work -> idle: 0.5 | tired: 0.5 cost i }
  state tired { rest -> idle }
}
task shift { require exactly(10, work) }`

func ExampleExecute() {
	ctx := context.Background()
	program := compiler.Load("ovens.comp", []byte(`
		service oven[i in 1..2] { initial final state idle { bake -> idle cost i } }
		task bread { require exactly(2, bake) }`), compiler.LoadOptions{})
	run, err := compiler.Execute(ctx, program, "bread", compiler.ExecuteOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	perform := func(_ context.Context, r orchestrator.Request) (string, error) {
		if r.Step == 2 && r.Service == "oven[1]" {
			return "", errors.New("it is cold")
		}
		fmt.Println(r.Step, r.Service, r.Action)
		return "idle", nil
	}
	fmt.Println(run.Drive(ctx, perform))
	fmt.Println(run.Apply(ctx, orchestrator.Event{Withdraw: "oven[1]"}))
	fmt.Println(run.Drive(ctx, perform))
	// Output:
	// 1 oven[1] bake
	// step 2, asking "oven[1]" for "bake": it is cold
	// <nil>
	// 2 oven[2] bake
	// <nil>
}

func TestExecutionGoesOnWhenABudgetRunsOut(t *testing.T) {
	program := compiler.Load("crew.comp", []byte(crewSpec), compiler.LoadOptions{})
	run, err := compiler.Execute(t.Context(), program, "shift", compiler.ExecuteOptions{Solve: compiler.Options{Full: true, MaxMemory: 4 << 20}})
	if err != nil {
		t.Fatal(err)
	}
	resize := func(size string) error {
		return run.Apply(t.Context(), orchestrator.Event{Set: map[string]string{"size": size}})
	}

	// The full product of this crew does not fit, but the plan for its first member still does.
	err = resize("40")
	request, _ := run.Request()
	keeps := func(remark string) bool { return strings.Contains(remark, "keeps the one that it had") }
	if err != nil || request.Service != "crew[1]" || !slices.ContainsFunc(run.Report().Remarks, keeps) {
		t.Fatalf("got %v, %+v and %q", err, request, run.Report().Remarks)
	}

	err = run.Apply(t.Context(), orchestrator.Event{Withdraw: "crew[1]"})
	if _, open := run.Request(); !errors.Is(err, compiler.ErrNoPlan) || open || run.End() != "" {
		t.Fatalf("without that member, got %v and the end %q", err, run.End())
	}

	err = resize("2")
	if request, _ := run.Request(); err != nil || request.Service != "crew[2]" {
		t.Errorf("with a small crew again, got %v and %+v", err, request)
	}
}
