package server

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/wire"
)

// A publisher merges diagnostics, since several documents may find faults in one imported file and
// the client keeps one list for each file.
type publisher struct {
	mu sync.Mutex
	// found has what each open document found, by file.
	found map[uri.URI]map[uri.URI]feature.Findings
	// sent has the last message for each file that is open or has diagnostics.
	sent map[uri.URI]publication
}

type publication struct {
	spelling uri.URI
	message  protocol.LSPAny
}

// publish replaces what a document found, and tells the client of each file for which that matters.
func (s *server) publish(owner uri.URI, found map[uri.URI]feature.Findings) {
	p := &s.publisher
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.found == nil {
		p.found, p.sent = map[uri.URI]map[uri.URI]feature.Findings{}, map[uri.URI]publication{}
	}
	files := slices.AppendSeq(slices.Collect(maps.Keys(found)), maps.Keys(p.found[owner]))
	p.found[owner] = found
	if found == nil {
		delete(p.found, owner)
	}
	now := s.current()
	slices.Sort(files)
	for _, file := range slices.Compact(files) {
		params, ready := p.merge(now, file)
		message := wire.JSON(params)
		last, known := p.sent[file]
		blank := len(params.Diagnostics) == 0 && now.Document(file) == nil
		if !ready || bytes.Equal(message, last.message) || blank && !known {
			continue
		}
		p.sent[file] = publication{params.URI, message}
		if blank {
			delete(p.sent, file)
		}
		s.conn.Tell(protocol.MethodTextDocumentPublishDiagnostics, message)
	}
}

// merge returns a file's diagnostics, each once, leaving out those of another version. An open file
// is not ready until it has been checked itself.
func (p *publisher) merge(now state, file uri.URI) (params *protocol.PublishDiagnosticsParams, ready bool) {
	type key struct {
		place protocol.Range
		code  protocol.ProgressToken
		text  protocol.InlayHintTooltip
	}
	params = &protocol.PublishDiagnosticsParams{URI: cmp.Or(p.sent[file].spelling, file), Diagnostics: []protocol.Diagnostic{}}
	document, seen := now.Document(file), map[key]bool{}
	ready = document == nil
	if !ready {
		params.URI, params.Version = document.URI, protocol.NewOptional(document.Version)
	}
	for _, owner := range slices.Sorted(maps.Keys(p.found)) {
		findings, ok := p.found[owner][file]
		if !ok || findings.Document != document {
			continue
		}
		ready = ready || findings.Own
		for _, d := range findings.Diagnostics {
			if k := (key{d.Range, d.Code, d.Message}); !seen[k] {
				seen[k] = true
				params.Diagnostics = append(params.Diagnostics, d)
			}
		}
	}
	return params, ready
}

// refreshPause keeps a flood of results from becoming a flood of requests.
const refreshPause = 10 * time.Millisecond

func markStale(stale chan<- struct{}) {
	select {
	case stale <- struct{}{}:
	default:
	}
}

// startRefresher asks a client that is able to refresh something whenever it is marked stale.
func (s *server) startRefresher(able bool, method string, stale <-chan struct{}) {
	if !able {
		return
	}
	s.spawn(func() {
		for {
			select {
			case <-stale:
				_ = s.call(method, nil, nil) // The next change asks again.
				time.Sleep(refreshPause)
			case <-s.ctx.Done():
				return
			}
		}
	})
}
