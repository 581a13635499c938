package server

import (
	"context"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lang/diag"
	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/guard"
	"example.com/compc/lsp/internal/results"
	"example.com/compc/lsp/internal/settings"
	"example.com/compc/lsp/internal/workspace"
)

// pollInterval is how often imports are compared with the disk. Some clients watch no files, and
// none watches those outside the workspace.
const pollInterval = time.Second

// A worker keeps what the client shows of one open document up to date. It always works on the
// latest state, so edits that come while it is busy are taken together and no debounce is needed.
// Each document has its own, so that a huge one holds up no other.
type worker struct {
	*server
	uri uri.URI

	// What was last acted on.
	analysis *workspace.Analysis
	mode     settings.Mode
	labels   []string
	// finished has the tasks of the last analysis that was whole.
	finished []results.Task
	// stopUnfolding ends the work on an unfinished analysis. It may be nil.
	stopUnfolding context.CancelFunc
	// failed is the version whose checking panicked.
	failed *workspace.Document
}

func (w *worker) run() {
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	for {
		changed, answered := w.changed.Next(), w.cache.Changed.Next()
		now := w.current()
		d := now.Document(w.uri)
		if d == nil {
			w.clear()
			if w.unregister() {
				return
			}
		}
		if d != nil && d != w.failed {
			if err := guard.Run(func() error { w.refresh(now); return nil }); err != nil {
				w.fail(d, err)
			}
		}
		select {
		case <-changed:
		case <-answered:
		case <-poll.C:
		case <-w.ctx.Done():
			return
		}
	}
}

// fail withdraws what was shown of earlier versions, and leaves this one alone from now on.
func (w *worker) fail(d *workspace.Document, err error) {
	w.log(err)
	w.forget()
	w.labels, w.failed = nil, d
	w.publish(w.uri, feature.Failure(d, err))
	markStale(w.staleHints)
}

// forget ends all work for the last analysis.
func (w *worker) forget() {
	if w.stopUnfolding != nil {
		w.stopUnfolding()
	}
	w.analysis, w.finished = nil, nil
	w.cache.Want(string(w.uri), nil)
}

// clear withdraws all that was shown of a closed document.
func (w *worker) clear() {
	w.forget()
	w.sentHints.forget(w.uri)
	w.publish(w.uri, nil)
}

// unregister gives up the document, unless it has been opened again, and reports whether it did.
func (w *worker) unregister() bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	closed := w.state.Document(w.uri) == nil
	if closed {
		delete(w.working, w.uri)
	}
	return closed
}

func (w *worker) refresh(now state) {
	view, err := now.view(w.ctx, protocol.TextDocumentIdentifier{URI: w.uri})
	if err != nil {
		return
	}
	mode, tasks := now.mode(), view.Tasks
	if mode == settings.Off {
		tasks = nil
	}
	if view.Analysis != w.analysis || mode != w.mode {
		w.adopt(now, view.Analysis, tasks)
	}

	var labels []string
	var found []diag.Diagnostic
	for _, task := range tasks {
		status := w.cache.Status(task)
		found = append(found, feature.Problems(task, status, func() *results.Explanation {
			explanation, _ := w.cache.Explanation(task)
			return explanation
		})...)
		if mode == settings.Hints {
			labels = append(labels, status.Label())
		}
		if w.needsDiagnostic(task, status) {
			found = append(found, feature.Result(task, status))
		}
	}
	for range view.Unreached() {
		labels = append(labels, feature.Unfolding)
	}
	if w.current().Current(view.Analysis) {
		w.publish(w.uri, view.Diagnose(found))
	}
	if !slices.Equal(labels, w.labels) {
		w.labels = labels
		markStale(w.staleHints)
	}
}

// adopt starts the work that a new analysis or mode needs, and ends what the last one did.
func (w *worker) adopt(now state, a *workspace.Analysis, tasks []results.Task) {
	if a.Unfinished && now.mode() != settings.Off {
		// The edit may turn out to change no meaning, so the solving goes on until that is known.
		tasks = slices.Concat(tasks, w.finished)
	} else {
		w.finished = tasks
	}
	w.cache.Want(string(w.uri), tasks)
	previous := w.analysis
	w.analysis, w.mode = a, now.mode()
	if a == previous {
		return
	}
	// The client asks again by itself after an edit of this document, but after no other change.
	if previous != nil && a.Origin(nil).Document == previous.Origin(nil).Document {
		markStale(w.staleTokens)
		markStale(w.staleLenses)
	}
	if w.stopUnfolding != nil {
		w.stopUnfolding()
	}
	if a.Unfinished {
		ctx, cancel := context.WithCancel(w.ctx)
		w.stopUnfolding = cancel
		w.spawn(func() {
			if _, err := now.Finish(ctx, a); err == nil {
				w.changed.Notify()
			}
		})
	}
}

// needsDiagnostic reports whether a result is shown as a diagnostic. Work that ends quickly is not announced.
func (w *worker) needsDiagnostic(task results.Task, status results.Status) bool {
	if w.mode == settings.Hints {
		return status.Solved && w.sentHints.outdated(w.uri, task.Name, status.Label())
	}
	return status.Solved || status.Progress.Proven != nil
}
