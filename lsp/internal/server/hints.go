package server

import (
	"context"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lsp/internal/meaning"
	"example.com/compc/lsp/internal/results"
	"example.com/compc/lsp/internal/settings"
)

// A request for hints waits a little for answers, so that "solving…" does not flash up. A client
// that cannot be told to ask again waits for longer: a while if some answers are ready, and the
// whole time budget as well if none is.
const (
	briefHold = 50 * time.Millisecond
	longHold  = time.Second
)

func (s *server) inlayHints(ctx context.Context, now state, params *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	view, err := now.view(ctx, params.TextDocument)
	hints := []protocol.InlayHint{}
	if err != nil || now.mode() != settings.Hints {
		return hints, err
	}
	span := view.Span(params.Range)
	tasks := slices.DeleteFunc(slices.Clone(view.Tasks), func(task results.Task) bool {
		return task.Span.End < span.Start || task.Span.End > span.End
	})
	solved := func(task results.Task) bool { return s.board.Status(task).Solved }
	outdated := func() bool {
		latest := s.current()
		return !latest.Current(view.Analysis) || latest.mode() != settings.Hints
	}
	all := func() bool {
		return outdated() || !slices.ContainsFunc(tasks, func(task results.Task) bool { return !solved(task) })
	}
	if now.client.refreshHints {
		s.await(ctx, briefHold, all)
	} else if !s.await(ctx, longHold, all) {
		s.await(ctx, now.settings.Budget.Time, func() bool { return outdated() || slices.ContainsFunc(tasks, solved) })
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if outdated() {
		return nil, protocol.ErrContentModified
	}
	for _, task := range tasks {
		status := s.board.Status(task)
		hints = append(hints, view.Hint(task, status))
		if !now.client.refreshHints && s.debts.set(params.TextDocument.URI, task.Key, !status.Solved) {
			s.changed.Ring()
		}
	}
	return hints, nil
}

// await waits, for a time at most, until a condition on the state and the results holds, and
// reports whether it does.
func (s *server) await(ctx context.Context, limit time.Duration, holds func() bool) bool {
	timeout := time.After(limit)
	for {
		changed, answered := s.changed.Next(), s.board.Changed.Next()
		if holds() {
			return true
		}
		select {
		case <-changed:
			continue
		case <-answered:
			continue
		case <-timeout:
		case <-ctx.Done():
		case <-s.ctx.Done():
		}
		return false
	}
}

// debts are the tasks whose hint said "solving…" to a client that cannot be told to ask again. Such
// a result is shown as a diagnostic until the client does ask.
type debts struct {
	mu   sync.Mutex
	keys map[uri.URI]map[meaning.Key]bool
}

// set reports whether it changed anything.
func (d *debts) set(document uri.URI, key meaning.Key, owed bool) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.keys[document][key] == owed {
		return false
	}
	if d.keys == nil {
		d.keys = map[uri.URI]map[meaning.Key]bool{}
	}
	if d.keys[document] == nil {
		d.keys[document] = map[meaning.Key]bool{}
	}
	if d.keys[document][key] = true; !owed {
		delete(d.keys[document], key)
	}
	return true
}

func (d *debts) owes(document uri.URI, key meaning.Key) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.keys[document][key]
}

func (d *debts) forget(document uri.URI) {
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.keys, document)
}
