// Workshop drives real processes from a specification. It starts each machine of workshop.comp as an
// HTTP service on loopback, and runs the task through a breakdown. Halfway it loses the painter's
// service, plans again, and finishes with the brush.
package main

import (
	"context"
	_ "embed" // For the specification.
	"errors"
	"fmt"
	"io"
	"net"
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

	program := compiler.Load("workshop.comp", specification, compiler.LoadOptions{})
	if diag.HasErrors(program.Diagnostics) {
		return errors.New("workshop.comp has errors; compc check lists them")
	}
	task := program.Spec.Tasks[0]
	// With a Journal among the options, the run would also survive a crash.
	run, err := compiler.Execute(ctx, program, task.Name, compiler.ExecuteOptions{})
	if err != nil {
		return err
	}
	_, _ = fmt.Fprintf(out, "%s: %s\n", task.Name, run.Remaining(ctx).Summary())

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

	return drive(ctx, run, out, func(ctx context.Context, r orchestrator.Request) (string, error) {
		state, err := processes[r.Service].ask(ctx, r)
		if err != nil {
			return "", err
		}
		_, _ = fmt.Fprintf(out, "%d. %s.%s -> %s\n", r.Step, r.Service, r.Action, state)
		// The mishap, of which the run is not told: the painter goes down after its first part.
		if r.Service == "painter" {
			err = processes[r.Service].stop()
		}
		return state, err
	})
}

// drive takes a run to its end, and withdraws each service that cannot be reached.
func drive(ctx context.Context, run *compiler.Execution, out io.Writer, perform func(context.Context, orchestrator.Request) (string, error)) error {
	for {
		err := run.Drive(ctx, perform)
		if err == nil {
			_, err = fmt.Fprintln(out, "success")
			return err
		}
		// Only a failure to connect proves that the request was not carried out.
		if failed, ok := errors.AsType[*net.OpError](err); !ok || failed.Op != "dial" {
			return err
		}
		request, _ := run.Request()
		if err := run.Apply(ctx, orchestrator.Event{Withdraw: request.Service}); err != nil {
			return err
		}
		if rest := run.Remaining(ctx); rest != nil {
			_, _ = fmt.Fprintf(out, "%s does not answer; without it: %s\n", request.Service, rest.Summary())
		}
	}
}
