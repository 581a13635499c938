package lsp_test

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"

	"example.com/compc/lsp"
)

// forever is how long a test waits for what must come. It times nothing.
const forever = time.Minute

type object = map[string]any

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type span struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string
	Range span
}

type diagnostic struct {
	Range              span
	Severity           int
	Code, Message      string
	Tags               []int
	RelatedInformation []struct{ Location location }
}

type publication struct {
	URI         string
	Version     int
	Diagnostics []diagnostic
}

type hint struct {
	Position position
	Label    string
}

type textEdit struct {
	Range   span
	NewText string
}

// modern has the capabilities of an editor that can do everything.
const modern = `{
	"general": {"positionEncodings": ["utf-16"]},
	"window": {"workDoneProgress": true, "showDocument": {"support": true}},
	"workspace": {
		"configuration": true, "didChangeWatchedFiles": {"dynamicRegistration": true},
		"inlayHint": {"refreshSupport": true}
	},
	"textDocument": {
		"inlayHint": {}, "hover": {"contentFormat": ["markdown"]},
		"publishDiagnostics": {"relatedInformation": true},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
		"rename": {"prepareSupport": true},
		"completion": {"completionItem": {"snippetSupport": true}},
		"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}
	}
}`

// An editor drives the real server over a pipe. It shares no types with it.
type editor struct {
	testing.TB
	conn    jsonrpc2.Conn
	folder  string
	version int
	legend  []string
	// offered is the result of initialize.
	offered json.RawMessage

	mu        sync.Mutex
	news      chan struct{}
	published map[string]publication
	// heard has the params of the server's other messages, by method.
	heard    map[string][]string
	settings any
}

type pipe struct {
	io.Reader
	io.WriteCloser
}

// connect starts a server, and returns the client's end of the pipe.
func connect(t testing.TB) (jsonrpc2.Stream, io.WriteCloser, chan error) {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	served := make(chan error, 1)
	go func() {
		served <- lsp.Serve(context.WithoutCancel(t.Context()), serverIn, serverOut, lsp.Options{Version: "test"})
		_ = serverOut.Close()
	}()
	t.Cleanup(func() { _, _ = clientOut.Close(), clientIn.Close() })
	return jsonrpc2.NewStream(pipe{clientIn, clientOut}), clientOut, served
}

func newEditor(t testing.TB, capabilities string, options any) *editor {
	e := &editor{TB: t, folder: t.TempDir(), news: make(chan struct{}, 1), published: map[string]publication{}, heard: map[string][]string{}}
	stream, _, _ := connect(t)
	e.conn = jsonrpc2.NewConn(stream)
	e.conn.Go(context.WithoutCancel(t.Context()), e.handle)
	var result struct {
		Capabilities struct {
			SemanticTokensProvider struct{ Legend struct{ TokenTypes []string } }
		}
	}
	e.call("initialize", object{"rootUri": e.uri(""), "capabilities": json.RawMessage(capabilities), "initializationOptions": options}, &e.offered)
	if err := json.Unmarshal(e.offered, &result); err != nil {
		t.Fatal(err)
	}
	e.legend = result.Capabilities.SemanticTokensProvider.Legend.TokenTypes
	e.notify("initialized", object{})
	t.Cleanup(func() {
		if logged := e.messages("window/logMessage"); len(logged) > 0 {
			t.Errorf("the server logged %v", logged)
		}
	})
	return e
}

func (e *editor) handle(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
	if request.IsCall() {
		// Writing the response must not keep the pipe from being read.
		jsonrpc2.Async(ctx)
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	method := strings.Clone(request.Method())
	if method == "textDocument/publishDiagnostics" {
		var p publication
		err = json.Unmarshal(request.Params(), &p)
		e.published[p.URI] = p
	} else {
		e.heard[method] = append(e.heard[method], string(request.Params()))
	}
	if method == "workspace/configuration" {
		result = []any{e.settings}
	}
	select {
	case e.news <- struct{}{}:
	default:
	}
	return result, err
}

// uri takes a path within the workspace, or a URI.
func (e *editor) uri(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return string(uri.File(filepath.Join(e.folder, name)))
}

func (e *editor) try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(e.Context(), forever)
	defer cancel()
	var raw jsonrpc2.RawMessage
	if _, err := e.conn.Call(ctx, method, params, &raw); err != nil || result == nil || len(raw) == 0 {
		return err
	}
	return json.Unmarshal(raw, result)
}

func (e *editor) call(method string, params, result any) {
	e.Helper()
	if err := e.try(method, params, result); err != nil {
		e.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) notify(method string, params any) {
	e.Helper()
	if err := e.conn.Notify(e.Context(), method, params); err != nil {
		e.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) write(name, text string) {
	e.Helper()
	path := filepath.Join(e.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		e.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		e.Fatal(err)
	}
}

func (e *editor) about(name string) object { return object{"textDocument": object{"uri": e.uri(name)}} }

func (e *editor) open(name, text string) {
	e.version++
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": e.uri(name), "languageId": "comp", "version": e.version, "text": text}})
}

func (e *editor) change(name string, changes ...object) {
	e.version++
	e.notify("textDocument/didChange", object{"textDocument": object{"uri": e.uri(name), "version": e.version}, "contentChanges": changes})
}

func (e *editor) replace(name, text string) { e.change(name, object{"text": text}) }

func (e *editor) configure(settings object) {
	e.notify("workspace/didChangeConfiguration", object{"settings": settings})
}

func (e *editor) hints(name string) (hints []hint) {
	e.Helper()
	params := e.about(name)
	params["range"] = span{End: position{Line: 1 << 20}}
	if err := e.try("textDocument/inlayHint", params, &hints); err != nil && !strings.Contains(err.Error(), "content modified") {
		e.Fatal(err)
	}
	return hints
}

func (e *editor) labels(name string) (labels []string) {
	e.Helper()
	for _, h := range e.hints(name) {
		labels = append(labels, h.Label)
	}
	return labels
}

func (e *editor) diagnostics(name string) publication {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.published[e.uri(name)]
}

func (e *editor) messages(method string) []string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.heard[method])
}

// until tries a check after each message from the server, until it finds no fault. Nothing is
// polled, so a server that fails to speak up fails the test.
func (e *editor) until(check func() (got any, ok bool)) {
	e.Helper()
	timeout := time.After(forever)
	for {
		got, ok := check()
		if ok {
			return
		}
		select {
		case <-e.news:
		case <-timeout:
			e.Fatalf("still %+v", got)
		}
	}
}

// awaitLabels waits for hints that each have the wanted text in them.
func (e *editor) awaitLabels(name string, want ...string) {
	e.Helper()
	e.until(func() (any, bool) {
		got := e.labels(name)
		return got, slices.EqualFunc(got, want, strings.Contains)
	})
}

// awaitCodes waits for diagnostics with the wanted codes.
func (e *editor) awaitCodes(name string, want ...string) (got []diagnostic) {
	e.Helper()
	e.until(func() (any, bool) {
		p := e.diagnostics(name)
		got = p.Diagnostics
		return p, p.URI != "" && slices.EqualFunc(got, want, func(d diagnostic, code string) bool { return d.Code == code })
	})
	return got
}

// awaitMessage waits for a message whose params have the wanted text in them.
func (e *editor) awaitMessage(method, want string) {
	e.Helper()
	e.until(func() (any, bool) {
		got := strings.Join(e.messages(method), "\n")
		return got, len(e.messages(method)) > 0 && strings.Contains(got, want)
	})
}
