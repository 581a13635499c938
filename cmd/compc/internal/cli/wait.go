package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"time"

	"example.com/compc/lang/diag"
)

// grace is how long work that cannot be stopped may go on after the budget's end. Most of it is
// brief, and what comes after can then still tell what is proven.
const grace = 500 * time.Millisecond

// catchSignals makes the first of these signals end the session's contexts, and a second one the
// process.
func (s *session) catchSignals(signals ...os.Signal) {
	ctx, restore := signal.NotifyContext(s.interrupt, signals...)
	context.AfterFunc(ctx, restore)
	s.interrupt, s.ctx = ctx, ctx
}

// await runs work that heeds no context, and abandons it soon after the timeout or an interrupt. It
// then reports what it was doing, and returns errReported. The work must not touch the session.
func await[T any](s *session, doing string, work func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := work()
		done <- result{value, err}
	}()
	late := make(chan struct{})
	defer context.AfterFunc(s.ctx, func() { time.AfterFunc(grace, func() { close(late) }) })()
	select {
	case r := <-done:
		return r.value, r.err
	case <-late:
	}
	cause := "interrupted"
	if errors.Is(s.ctx.Err(), context.DeadlineExceeded) {
		cause = "the time ran out"
	}
	s.fail(exitBudget)
	s.diagnose(diag.Diagnostic{Severity: diag.Warning, Code: "stopped", Message: cause + " while " + doing})
	var none T
	return none, errReported
}
