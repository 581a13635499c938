package lsp_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
)

// A line sends the server raw messages.
type line struct {
	*testing.T
	in     jsonrpc2.Stream
	out    io.WriteCloser
	served chan error
}

func newLine(t *testing.T) line {
	in, out, served := connect(t)
	return line{t, in, out, served}
}

// send writes messages without waiting for the server to read them.
func (l line) send(bodies ...string) {
	go func() {
		for _, body := range bodies {
			_, _ = fmt.Fprintf(l.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
		}
	}()
}

func message(id any, method, params string) string {
	if id == nil {
		return fmt.Sprintf(`{"jsonrpc": "2.0", "method": %q, "params": %s}`, method, params)
	}
	return fmt.Sprintf(`{"jsonrpc": "2.0", "id": %#v, "method": %q, "params": %s}`, id, method, params)
}

// expect sends messages, and checks the error code of the next response: 0 for none.
func (l line) expect(want jsonrpc2.Code, bodies ...string) {
	l.Helper()
	l.send(bodies...)
	for {
		next, _, err := l.in.Read(l.Context())
		if err != nil {
			l.Fatalf("after %q: %v", bodies, err)
		}
		if response, ok := next.(*jsonrpc2.Response); ok {
			got := jsonrpc2.Code(0)
			if failure, ok := errors.AsType[*jsonrpc2.Error](response.Err()); ok {
				got = failure.Code
			}
			if got != want {
				l.Errorf("after %.200q: got %d (%v), want %d", bodies, got, response.Err(), want)
			}
			return
		}
	}
}

var initialize = message(1, "initialize", `{"processId": null, "rootUri": null, "capabilities": `+hintsOnly+`}`)

func TestLifecycle(t *testing.T) {
	l := newLine(t)
	symbols := message(2, "workspace/symbol", `{"query": ""}`)
	l.expect(-32002, message(nil, "initialized", "{}"), symbols)
	l.expect(0, initialize)
	l.expect(jsonrpc2.InvalidRequest, initialize)
	l.expect(0, symbols)
	l.expect(0, `{"jsonrpc": "2.0", "id": 3, "method": "shutdown"}`)
	l.expect(jsonrpc2.InvalidRequest, message(4, "workspace/symbol", `{"query": ""}`))
	l.send(`{"jsonrpc": "2.0", "method": "exit"}`)
	if err := <-l.served; err != nil {
		t.Error(err)
	}
}

func TestEndWithoutShutdownFails(t *testing.T) {
	for name, end := range map[string]func(line){
		"exit":         func(l line) { l.send(message(nil, "exit", "null")) },
		"end of input": func(l line) { _ = l.out.Close() },
		"bad header":   func(l line) { _, _ = io.WriteString(l.out, "Content-Length: x\r\n\r\n") },
	} {
		l := newLine(t)
		l.expect(0, initialize)
		end(l)
		if <-l.served == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestBadMessagesEndNothing(t *testing.T) {
	l := newLine(t)
	l.expect(0, initialize)
	l.expect(jsonrpc2.ParseError, `{"jsonrpc"`)
	l.expect(jsonrpc2.InvalidRequest, `{"jsonrpc": "2.0", "id": 2}`)
	l.expect(jsonrpc2.MethodNotFound, message(nil, "$/unknown", "{}"), message(nil, "unknown", "[]"), message(3, "unknown", "{}"))
	l.expect(jsonrpc2.InvalidParams, message(4, "textDocument/hover", `{"position": "here"}`))
	l.expect(jsonrpc2.InvalidParams, message(5, "textDocument/hover", `{"textDocument": {"uri": "file:///closed.comp"}}`))
	l.expect(jsonrpc2.InvalidParams, message(6, "workspace/executeCommand", `{"command": "compc.build", "arguments": [1]}`))
	l.expect(0,
		message(nil, "textDocument/didOpen", `{"textDocument": 1}`),
		message(nil, "textDocument/didChange", `{"textDocument": {"uri": "file:///closed.comp"}, "contentChanges": [{"text": ""}]}`),
		message(nil, "$/cancelRequest", `{"id": 99}`),
		message(nil, "$/cancelRequest", `{}`),
		message(7, "shutdown", "null"))
}

func TestCancellation(t *testing.T) {
	l := newLine(t)
	l.expect(0, initialize)
	const document = `"textDocument": {"uri": "untitled:a"`
	hints := `{` + document + `}, "range": {"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}}}`
	l.expect(-32800,
		message(nil, "workspace/didChangeConfiguration", `{"settings": {"timeout": "1h", "results": "hints"}}`),
		message(nil, "textDocument/didOpen", fmt.Sprintf(`{%s, "version": 1, "text": %q}}`, document, costly(1))),
		message("held", "textDocument/inlayHint", hints),
		message(nil, "$/cancelRequest", `{"id": "held"}`))
	l.expect(-32800,
		message(2, "workspace/executeCommand", `{"command": "compc.build", "arguments": ["untitled:a", "hard0"]}`),
		message(nil, "$/cancelRequest", `{"id": 2}`))
	l.expect(-32801,
		message(3, "textDocument/inlayHint", hints),
		message(nil, "textDocument/didChange", `{`+document+`, "version": 2}, "contentChanges": [{"text": ""}]}`))
}

func TestURIsKeepTheirSpelling(t *testing.T) {
	e := newEditor(t, modern, nil)
	const main, lib = "file:///C:/My%20Plant/a.comp", "file:///c%3A/My%20Plant/lib.comp"
	e.open(lib, cheap(2))
	e.open(main, `import "lib.comp" task t { require work }`)
	e.awaitLabels("file:///c%3a/My%20Plant/a.comp", "cost 2")
	e.awaitCodes(main)
	var found []location
	e.call("textDocument/definition", object{"textDocument": object{"uri": main}, "position": position{0, 36}}, &found)
	if len(found) != 1 || found[0].URI != lib {
		t.Errorf("the definition is at %v", found)
	}
}

func TestLocalhostIsNoHost(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.write("lib.comp", cheap(2))
	main := strings.Replace(e.uri("a.comp"), "file://", "file://LocalHost", 1)
	e.open(main, `import "lib.comp" task t { require work }`)
	e.awaitLabels(main, "cost 2")
	e.awaitCodes(main)
}

func TestOnlyWhatTheClientDeclared(t *testing.T) {
	const declared = `{"textDocument": {
		"codeAction": {"codeActionLiteralSupport": {}, "isPreferredSupport": true}, "rename": {"prepareSupport": true},
		"publishDiagnostics": {"tagSupport": {"valueSet": [1]}},
		"completion": {"completionItemKind": {"valueSet": [20, 21]}}, "documentSymbol": {"symbolKind": {"valueSet": [22]}}
	}, "workspace": {"symbol": {"symbolKind": {"valueSet": [22]}}}}`
	for capabilities, want := range map[string]bool{"{}": false, declared: true} {
		e := newEditor(t, capabilities, object{"results": "off"})
		e.open("a.comp", "service s { initial final state idle { go -> idle } state lost }\nservice z { initial final state a { go -> a cost pric } }\nconst price = 1")
		ask := func(method string) string {
			var result json.RawMessage
			at := position{1, 52}
			e.call(method, object{"textDocument": object{"uri": e.uri("a.comp")}, "position": at, "range": span{at, at},
				"context": object{"diagnostics": []any{}}, "query": "idle"}, &result)
			return string(result)
		}
		e.until(func() (any, bool) { p := e.diagnostics("a.comp"); return p, len(p.Diagnostics) > 0 })
		for what, got := range map[string]bool{
			"code action options": strings.Contains(string(e.offered), "codeActionKinds"),
			"rename options":      strings.Contains(string(e.offered), "prepareProvider"),
			"tags":                len(e.diagnostics("a.comp").Diagnostics[0].Tags) > 0,
			"code actions":        strings.Contains(ask("textDocument/codeAction"), `"isPreferred":true`),
			"completion kinds":    strings.Contains(ask("textDocument/completion"), `"kind":21`),
			"outline kinds":       strings.Contains(ask("textDocument/documentSymbol"), `"kind":22`),
			"search kinds":        strings.Contains(ask("workspace/symbol"), `"kind":22`),
		} {
			if got != want {
				t.Errorf("a client that declares %.20s gets %s: %v", capabilities, what, got)
			}
		}
	}
}

func TestInvisibleCharactersAreSpelledOut(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", "// \x1b[2J\u009b\u202e\nconst a = 1\ntask t { require \"\u2066\" }")
	e.awaitHover("a.comp", position{1, 6}, "x1b", "u009b", "u202e")
	e.until(func() (any, bool) {
		got := fmt.Sprint(e.diagnostics("a.comp").Diagnostics)
		return got, strings.Contains(got, "2066") && !strings.ContainsAny(got, "\x1b\u009b\u202e\u2066")
	})
}

func TestUntitledBufferImportsFromTheWorkspace(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.write("lib.comp", cheap(2))
	e.open("untitled:Untitled-1", `import "lib.comp" task t { require work }`)
	e.awaitLabels("untitled:Untitled-1", "cost 2")
}

func TestByteOrderMarkTakesItsColumn(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("a.comp", "\ufeffconst a = b")
	if got := e.awaitCodes("a.comp", "unknown-constant")[0].Range.Start; got != (position{0, 11}) {
		t.Errorf("the error is at %v", got)
	}
}

func TestHugeInput(t *testing.T) {
	e := newEditor(t, modern, nil)
	e.open("deep.comp", "task t { require "+strings.Repeat("(", 20_000)+" }")
	e.awaitCodes("deep.comp", "limit-exceeded")
	e.write("large.comp", strings.Repeat(" ", 17<<20))
	e.open("a.comp", `import "large.comp"`)
	e.awaitCodes("a.comp", "limit-exceeded")

	// The automaton has 9000³ states.
	e.open("a.comp", "task t { require at_least(9000, a) & at_least(9000, b) & at_least(9000, c) }\n"+
		"service s { initial final state s { a -> s b -> s c -> s } }")
	var hover struct{ Contents struct{ Value string } }
	e.call("textDocument/hover", object{"textDocument": object{"uri": e.uri("a.comp")}, "position": position{0, 10}}, &hover)
	if !strings.Contains(hover.Contents.Value, "meets it:  unknown") {
		t.Errorf("the hover is %s", hover.Contents.Value)
	}
}
