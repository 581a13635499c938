// Package server joins the parts of the language server: it keeps the state, runs the background
// work, and routes each message to a handler that looks up and delegates.
package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lsp/internal/broadcast"
	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/guard"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/pool"
	"example.com/compc/lsp/internal/results"
	"example.com/compc/lsp/internal/settings"
	"example.com/compc/lsp/internal/wire"
	"example.com/compc/lsp/internal/workspace"
)

// callTimeout is how long the client may take to answer a request.
const callTimeout = 10 * time.Second

// ballast allocates memory that is never touched, which lets garbage grow as large before it is
// collected. With a small heap, each edit would pay for several collections.
var ballast = sync.OnceValue(func() []byte { return make([]byte, 48<<20) })

var errNoShutdown = errors.New("the editor left without asking for a shutdown")

type phase int

const (
	starting phase = iota
	serving
	shutDown
)

// A state is all that a request may depend on. Copies of it are independent.
type state struct {
	workspace.Snapshot
	phase    phase
	client   client
	settings settings.Settings
}

type server struct {
	version string
	conn    *wire.Conn
	// stop ends Serve.
	stop context.CancelCauseFunc
	// ctx is that of all background work, which stopWork ends.
	ctx      context.Context
	stopWork context.CancelFunc
	started  sync.Once

	pool      pool.Pool
	cache     *results.Cache
	publisher publisher
	sentHints sentHints
	// indicators counts the progress tokens.
	indicators atomic.Int64
	// Each of these has a value while the client should ask anew.
	staleHints, staleTokens, staleLenses chan struct{}

	// changed is notified after each change of state.
	changed broadcast.Signal
	mu      sync.Mutex
	state   state
	// working has the documents that have a worker.
	working map[uri.URI]bool
	// initial has the settings that came with initialize, and revision counts later changes.
	initial  settings.Settings
	revision int
}

// Serve is [example.com/compc/lsp.Serve].
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string) error {
	ballast()
	s := &server{
		version: version, state: state{settings: settings.Default}, working: map[uri.URI]bool{},
		staleHints: make(chan struct{}, 1), staleTokens: make(chan struct{}, 1), staleLenses: make(chan struct{}, 1),
	}
	ctx, s.stop = context.WithCancelCause(ctx)
	s.ctx, s.stopWork = context.WithCancel(ctx)
	s.conn = wire.NewConn(in, out, func(err error) {
		if errors.Is(err, io.EOF) {
			s.stop(errNoShutdown)
		}
		s.stop(fmt.Errorf("cannot read the editor's message: %w", err))
	})
	s.cache = results.NewCache(s.ctx, &s.pool, settings.Default.Effort, s.log)
	s.routes().Serve(ctx, s.conn)
	<-ctx.Done()
	s.conn.Drain()
	if s.current().phase == shutDown {
		return nil
	}
	return context.Cause(ctx)
}

func (s *server) routes() *wire.Router[state] {
	r := &wire.Router[state]{Admit: s.admit, Log: s.log}
	wire.Change(r, protocol.MethodInitialize, s.initialize)
	wire.Notice(r, protocol.MethodInitialized, s.initialized)
	wire.Change(r, protocol.MethodShutdown, s.shutdown)
	wire.Notice(r, protocol.MethodExit, s.exit)

	wire.Notice(r, protocol.MethodTextDocumentDidOpen, s.didOpen)
	wire.Notice(r, protocol.MethodTextDocumentDidChange, s.didChange)
	wire.Notice(r, protocol.MethodTextDocumentDidClose, s.didClose)
	wire.Notice(r, protocol.MethodTextDocumentDidSave, s.diskChanged)
	wire.Notice(r, protocol.MethodWorkspaceDidChangeWatchedFiles, s.diskChanged)
	wire.Notice(r, protocol.MethodWorkspaceDidChangeWorkspaceFolders, s.didChangeFolders)
	wire.Notice(r, protocol.MethodWorkspaceDidChangeConfiguration, s.didChangeConfiguration)

	wire.Query(r, protocol.MethodTextDocumentInlayHint, s.inlayHints)
	wire.Query(r, protocol.MethodTextDocumentCodeLens, codeLenses)
	wire.Query(r, protocol.MethodWorkspaceExecuteCommand, s.executeCommand)
	s.editingRoutes(r)
	return r
}

func (s *server) admit(method string) (state, error) {
	now := s.current()
	switch {
	case method == protocol.MethodExit:
	case now.phase == shutDown:
		return now, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	case now.phase == serving && method == protocol.MethodInitialize:
		return now, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialized already")
	case now.phase == starting && method != protocol.MethodInitialize:
		return now, jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), "the server is not initialized")
	}
	return now, nil
}

func (s *server) current() state {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state
}

func (s *server) update(change func(*state)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.state)
	s.changed.Notify()
}

// view checks an open document.
func (now state) view(ctx context.Context, id protocol.TextDocumentIdentifier) (*feature.View, error) {
	d := now.Document(id.URI)
	if d == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "the document %q is not open", id.URI)
	}
	a, err := now.Analyze(ctx, d)
	if err != nil {
		return nil, err
	}
	return feature.NewView(now.Snapshot, a, now.client.Abilities), nil
}

// spawn starts background work whose panic is only logged.
func (s *server) spawn(work func()) {
	go func() {
		if err := guard.Run(func() error { work(); return nil }); err != nil {
			s.log(err)
		}
	}()
}

// call sends a request to the client, and waits for the answer.
func (s *server) call(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(s.ctx, callTimeout)
	defer cancel()
	_, err := s.conn.Call(ctx, method, params, result)
	return err
}

func (s *server) log(err error) {
	text := err.Error()
	if fault, ok := errors.AsType[*guard.Panic](err); ok {
		text += "\n" + fault.Stack
	}
	s.conn.Tell(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: text})
}

func (s *server) show(kind protocol.MessageType, text string) {
	s.conn.Tell(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: markup.Message(text)})
}
