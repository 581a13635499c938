package orchestrator_test

import (
	"context"
	"fmt"
	"log"

	"example.com/compc/compiler/orchestrator"
)

func Example() {
	plan, err := orchestrator.Parse([]byte(`{
	  "format": "comp-orchestrator", "version": 1, "task": "part", "start": 0,
	  "nodes": [
	    {"service": "saw", "action": "cut", "next": {"idle": 2, "jammed": 1}},
	    {"service": "saw", "action": "clear", "next": {"idle": 2}},
	    {"end": "success"}
	  ]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	// A real program would call the service here, and return the state that it reports.
	perform := func(_ context.Context, r orchestrator.Request) (string, error) {
		fmt.Println(r.Step, r.Service, r.Action)
		return map[string]string{"cut": "jammed", "clear": "idle"}[r.Action], nil
	}
	// OpenRun would also keep a journal, and resume from it.
	if err := orchestrator.NewRun(plan).Drive(context.Background(), perform); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1 saw cut
	// 2 saw clear
}
