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

// A tender keeps what the client shows of one open document up to date. It always works on the
// latest state, so edits that come while it is busy are taken together and no debounce is needed.
// Each document has its own, so that a huge one holds up no other.
type tender struct {
	*server
	uri uri.URI

	// What was last acted on.
	analysis *workspace.Analysis
	mode     settings.Mode
	labels   []string
	// failed is the version whose checking panicked.
	failed *workspace.Document
}

func (t *tender) run() {
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	for {
		changed, answered := t.changed.Next(), t.board.Changed.Next()
		now := t.current()
		if d := now.Document(t.uri); d == nil && t.retire() {
			return
		} else if d != nil && d != t.failed {
			if err := guard.Run(func() error { t.tend(now); return nil }); err != nil {
				t.fail(d, err)
			}
		}
		select {
		case <-changed:
		case <-answered:
		case <-poll.C:
		case <-t.ctx.Done():
			return
		}
	}
}

// fail withdraws what was shown of earlier versions, and leaves this one alone from now on.
func (t *tender) fail(d *workspace.Document, err error) {
	t.log(err)
	t.analysis, t.labels, t.failed = nil, nil, d
	t.board.Want(string(t.uri), nil)
	t.publish(t.uri, feature.Failure(d, err))
	mark(t.staleHints)
}

// retire clears up after a closed document, and reports whether it is still closed.
func (t *tender) retire() bool {
	t.analysis = nil
	t.board.Want(string(t.uri), nil)
	t.debts.forget(t.uri)
	t.publish(t.uri, nil)
	t.mu.Lock()
	defer t.mu.Unlock()
	closed := t.state.Document(t.uri) == nil
	if closed {
		delete(t.tended, t.uri)
	}
	return closed
}

func (t *tender) tend(now state) {
	view, err := now.view(t.ctx, protocol.TextDocumentIdentifier{URI: t.uri})
	if err != nil {
		return
	}
	mode, tasks := now.mode(), view.Tasks
	if mode == settings.Off {
		tasks = nil
	}
	if view.Analysis != t.analysis || mode != t.mode {
		t.board.Want(string(t.uri), tasks)
		// The client asks again by itself after an edit of this document, but not of an import.
		if t.analysis != nil && view.Analysis != t.analysis && view.Document() == t.analysis.Origin(nil).Document {
			mark(t.staleTokens)
			mark(t.staleLenses)
		}
		t.analysis, t.mode = view.Analysis, mode
	}

	var labels []string
	var found []diag.Diagnostic
	for _, task := range tasks {
		status := t.board.Status(task)
		found = append(found, feature.Judge(task, status, func() *results.Reasons {
			reasons, _ := t.board.Reasons(task)
			return reasons
		})...)
		if mode == settings.Hints {
			labels = append(labels, status.Label())
		}
		if t.tells(task, status) {
			found = append(found, feature.Result(task, status))
		}
	}
	if t.current().Current(view.Analysis) {
		t.publish(t.uri, view.Diagnose(found))
	}
	if !slices.Equal(labels, t.labels) {
		t.labels = labels
		mark(t.staleHints)
	}
}

// tells reports whether a result is shown as a diagnostic. Work that ends quickly is not announced.
func (t *tender) tells(task results.Task, status results.Status) bool {
	if t.mode == settings.Hints {
		return status.Solved && t.debts.owes(t.uri, task.Key)
	}
	return status.Solved || status.Progress.Proven != nil
}
