package orchestrator

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// ErrFailure is how [Run.Drive] tells that the run has ended in failure.
var ErrFailure = errors.New("the orchestrator gave up: the task can no longer succeed")

// A Request asks a service for an action.
type Request struct {
	Service, Action string
	// Step counts the run's requests from 1. It stays the same when a request is repeated, so a
	// service can use it to act only once.
	Step int
	// Unanswered tells that the request may have been made before, by a process that was killed or
	// in a call that failed. The action may thus have been carried out already.
	Unanswered bool
}

// An UnexpectedStateError is a reply for which the orchestrator has no next step.
type UnexpectedStateError struct {
	Request Request
	State   string
	// Expected is sorted.
	Expected []string
}

func (e *UnexpectedStateError) Error() string {
	expected := "the orchestrator lists no state for it"
	if len(e.Expected) > 0 {
		quoted := make([]string, len(e.Expected))
		for i, state := range e.Expected {
			quoted[i] = quote(state)
		}
		expected = "expected " + strings.Join(quoted, " or ")
	}
	return fmt.Sprintf("unexpected state %s of %s after %s; %s", quote(e.State), quote(e.Request.Service), quote(e.Request.Action), expected)
}

// A Run is one execution of an orchestrator. It is not safe for concurrent use, but many runs may
// share an orchestrator.
type Run struct {
	nodes      []Node
	at, steps  int
	memory     map[string]string
	unanswered bool
	// journal is nil if the run keeps none.
	journal *Journal
}

// NewRun starts a run in memory. The orchestrator's indexes must be in range, as they are after
// [Parse].
func NewRun(o *Orchestrator) *Run {
	r := &Run{nodes: o.Nodes, memory: maps.Clone(o.Memory)}
	r.moveTo(o.Start)
	return r
}

// End returns [Success] or [Failure], or "" while the run goes on.
func (r *Run) End() string { return r.nodes[r.at].End }

// Steps returns the number of requests that have been answered.
func (r *Run) Steps() int { return r.steps }

// Request returns the request that awaits a reply, or false if the run has ended.
func (r *Run) Request() (Request, bool) {
	node := &r.nodes[r.at]
	if node.End != "" {
		return Request{}, false
	}
	return Request{Service: node.Service, Action: node.Action, Step: r.steps + 1, Unanswered: r.unanswered}, true
}

// Expected returns the states that [Run.Reply] accepts, sorted.
func (r *Run) Expected() []string { return slices.Sorted(maps.Keys(r.nodes[r.at].Next)) }

// Rest returns the orchestrator that goes on from where the run is. It shares the run's nodes, and
// names no task.
func (r *Run) Rest() *Orchestrator {
	return &Orchestrator{Start: r.at, Nodes: r.nodes, Memory: maps.Clone(r.memory)}
}

// Reply takes the state in which the service landed, spelt byte for byte as in the orchestrator,
// and moves on once the journal has it on disk. After an error the run is where it was. If that is
// an [*UnexpectedStateError], another reply may follow.
func (r *Run) Reply(state string) error {
	request, ok := r.Request()
	if !ok {
		return errors.New("the run has ended already")
	}
	next, ok := r.nodes[r.at].Next[state]
	if !ok {
		return &UnexpectedStateError{request, state, r.Expected()}
	}
	if r.journal != nil {
		if err := r.journal.Append(Entry{Step: request.Step, Service: request.Service, Action: request.Action, State: state}); err != nil {
			return err
		}
	}
	r.moveTo(next)
	r.steps, r.unanswered = r.steps+1, false
	return nil
}

// Drive hands each request to perform, which returns the state in which the service landed. It
// returns nil at success and [ErrFailure] at failure. After any other error the request is still
// open, and Drive may be called again.
func (r *Run) Drive(ctx context.Context, perform func(context.Context, Request) (state string, err error)) error {
	for request, ok := r.Request(); ok; request, ok = r.Request() {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.unanswered = true
		state, err := perform(ctx, request)
		if err != nil {
			return fmt.Errorf("step %d, asking %s for %s: %w", request.Step, quote(request.Service), quote(request.Action), err)
		}
		if err := r.Reply(state); err != nil {
			return err
		}
	}
	if r.End() != Success {
		return ErrFailure
	}
	return nil
}

// Close lets go of the journal, if there is one.
func (r *Run) Close() error {
	if r.journal == nil {
		return nil
	}
	return r.journal.Close()
}
