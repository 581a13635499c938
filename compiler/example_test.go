package compiler_test

import (
	"context"
	"fmt"
	"time"

	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
)

func Example() {
	program := compiler.Load("radio.comp", []byte(`
		const signal = 25%
		service radio {
		  initial final state idle { dial -> linked: signal | idle: 1 - signal }
		  state linked { send -> idle }
		}
		task call {
		  require F send
		  expect cost < 3
		}`), compiler.LoadOptions{Set: map[string]string{"signal": "50%"}})
	if diag.HasErrors(program.Diagnostics) {
		fmt.Println(program.Diagnostics)
		return
	}

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	task, options := program.Spec.Tasks[0], compiler.Options{MaxMemory: 1 << 30}
	orchestrator, answer := compiler.Build(ctx, task, options)
	fmt.Println(answer.Summary())
	fmt.Println("first step:", orchestrator.Nodes[orchestrator.Start].Action)

	for _, d := range compiler.Settle(ctx, task, answer, options).Diagnostics(task) {
		fmt.Printf("line %d: %s\n", d.Span.Position().Line, d.Message)
	}
	// Output:
	// almost_sure · P = 1 · cost 3
	// first step: dial
	// line 9: expected cost < 3, but the cost is exactly 3
}
