package wire

import (
	"context"
	"errors"
	"net"
	"testing"

	"go.lsp.dev/jsonrpc2"
)

func TestPanicsEndNothing(t *testing.T) {
	near, far := net.Pipe()
	defer func() { _ = near.Close() }()
	logged, count := make(chan error, 2), 0
	r := &Router[int]{Admit: func(string) (int, error) { return count, nil }, Log: func(err error) { logged <- err }}
	Notice(r, "add", func(*None) error { count++; panic("fault") })
	Query(r, "fail", func(context.Context, int, *None) (int, error) { panic("fault") })
	Query(r, "count", func(_ context.Context, state int, _ *None) (int, error) { return state, nil })
	r.Serve(t.Context(), NewConn(far, far, func(error) {}))

	client := jsonrpc2.NewConn(jsonrpc2.NewStream(near))
	client.Go(t.Context(), jsonrpc2.MethodNotFoundHandler)
	if err := client.Notify(t.Context(), "add", nil); err != nil {
		t.Fatal(err)
	}
	_, err := client.Call(t.Context(), "fail", nil, nil)
	if failure, ok := errors.AsType[*jsonrpc2.Error](err); !ok || failure.Code != jsonrpc2.InternalError {
		t.Errorf("a panic gives %v", err)
	}
	var got int
	if _, err := client.Call(t.Context(), "count", nil, &got); err != nil || got != 1 || len(logged) != 2 {
		t.Errorf("afterwards: %d, %v, and %d log entries", got, err, len(logged))
	}
}
