package server

import (
	"context"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/results"
	"example.com/compc/lsp/internal/settings"
	"example.com/compc/lsp/internal/workspace"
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
	inRange := func(name source.Span) bool { return span.Start <= name.End && name.End <= span.End }
	tasks := slices.DeleteFunc(slices.Clone(view.Tasks), func(task results.Task) bool { return !inRange(task.Span) })
	solved := func(task results.Task) bool { return s.cache.Status(task).Solved }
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
		s.await(ctx, now.settings.Effort.Time, func() bool { return outdated() || slices.ContainsFunc(tasks, solved) })
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if outdated() {
		// If only an import has changed, the client would not ask again by itself.
		markStale(s.staleHints)
		return nil, protocol.ErrContentModified
	}
	record := func(task, label string) {
		if !now.client.refreshHints {
			s.sentHints.record(workspace.Canonical(params.TextDocument.URI), task, label)
		}
	}
	for _, task := range tasks {
		status := s.cache.Status(task)
		hints = append(hints, view.Hint(task, status))
		record(task.Name, status.Label())
	}
	for _, task := range view.Unreached() {
		if inRange(task.NameSpan) {
			hints = append(hints, view.UnfoldingHint(task))
			record(task.Name, feature.Unfolding)
		}
	}
	if !now.client.refreshHints {
		s.changed.Notify()
	}
	return hints, nil
}

// await waits, for a time at most, until a condition on the state and the results holds, and
// reports whether it does.
func (s *server) await(ctx context.Context, limit time.Duration, holds func() bool) bool {
	timeout := time.After(limit)
	for {
		changed, answered := s.changed.Next(), s.cache.Changed.Next()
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

// sentHints has the last label of each task that went to a client which cannot be told to ask again.
// A result that differs from its label is shown as a diagnostic until the client does ask.
type sentHints struct {
	mu     sync.Mutex
	labels map[uri.URI]map[string]string
}

func (h *sentHints) record(document uri.URI, task, label string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.labels == nil {
		h.labels = map[uri.URI]map[string]string{}
	}
	if h.labels[document] == nil {
		h.labels[document] = map[string]string{}
	}
	h.labels[document][task] = label
}

// outdated reports whether the client shows another label for a task.
func (h *sentHints) outdated(document uri.URI, task, label string) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	sent, ok := h.labels[document][task]
	return ok && sent != label
}

func (h *sentHints) forget(document uri.URI) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.labels, document)
}
