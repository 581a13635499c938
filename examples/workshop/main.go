// Workshop drives real processes with an orchestrator. It starts each machine of workshop.comp as
// an HTTP service on loopback, compiles the orchestrator, and runs it through a breakdown.
package main

import (
	"context"
	_ "embed" // For the specification.
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"example.com/compc/compiler"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/diag"
)

//go:embed workshop.comp
var specification []byte

func main() {
	var err error
	if name := os.Getenv(machineVariable); name != "" {
		err = serve(name)
	} else {
		err = orchestrate(os.Stdout)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "workshop:", err)
		os.Exit(1)
	}
}

func orchestrate(out io.Writer) (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	// A program that ships the file from compc build calls orchestrator.Parse instead.
	program := compiler.Load("workshop.comp", specification, compiler.LoadOptions{})
	if diag.HasErrors(program.Diagnostics) {
		return errors.New("workshop.comp has errors; compc check lists them")
	}
	task := program.Spec.Tasks[0]
	plan, answer := compiler.Build(ctx, task, compiler.Options{})
	_, _ = fmt.Fprintf(out, "%s: %s\n", task.Name, answer.Summary())
	if plan == nil {
		return errors.New("there is no orchestrator")
	}

	processes := map[string]*process{}
	defer func() {
		for _, p := range processes {
			err = errors.Join(err, p.stop())
		}
	}()
	for _, service := range task.Services {
		p, err := start(ctx, service.Name)
		if err != nil {
			return err
		}
		processes[service.Name] = p
		_, _ = fmt.Fprintf(out, "%s is process %d, at %s\n", service.Name, p.command.Process.Pid, p.url)
	}

	// With orchestrator.OpenRun in place of NewRun, a journal would carry the run through a crash.
	err = orchestrator.NewRun(plan).Drive(ctx, func(ctx context.Context, r orchestrator.Request) (string, error) {
		state, err := processes[r.Service].ask(ctx, r)
		if err == nil {
			_, _ = fmt.Fprintf(out, "%d. %s.%s -> %s\n", r.Step, r.Service, r.Action, state)
		}
		return state, err
	})
	if err == nil {
		_, err = fmt.Fprintln(out, "success")
	}
	return err
}
