package server

import (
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
	w.analysis, w.labels, w.failed = nil, nil, d
	w.cache.Want(string(w.uri), nil)
	w.publish(w.uri, feature.Failure(d, err))
	markStale(w.staleHints)
}

// clear withdraws all that was shown of a closed document.
func (w *worker) clear() {
	w.analysis = nil
	w.cache.Want(string(w.uri), nil)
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
		w.cache.Want(string(w.uri), tasks)
		// The client asks again by itself after an edit of this document, but not of an import.
		if w.analysis != nil && view.Analysis != w.analysis && view.Document() == w.analysis.Origin(nil).Document {
			markStale(w.staleTokens)
			markStale(w.staleLenses)
		}
		w.analysis, w.mode = view.Analysis, mode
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
	if w.current().Current(view.Analysis) {
		w.publish(w.uri, view.Diagnose(found))
	}
	if !slices.Equal(labels, w.labels) {
		w.labels = labels
		markStale(w.staleHints)
	}
}

// needsDiagnostic reports whether a result is shown as a diagnostic. Work that ends quickly is not announced.
func (w *worker) needsDiagnostic(task results.Task, status results.Status) bool {
	if w.mode == settings.Hints {
		return status.Solved && w.sentHints.outdated(w.uri, task.Name, status.Label())
	}
	return status.Solved || status.Progress.Proven != nil
}
