package wire

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"example.com/compc/lsp/internal/guard"
)

// A Router hands messages to handlers. Those that change state run one at a time, in the order of
// arrival. Queries run side by side, each on the state S as it was when the query arrived.
type Router[S any] struct {
	// Admit is called in the order of arrival. It returns the state, or refuses the message.
	Admit func(method string) (S, error)
	// Log is told of panics, and of errors that no response can carry.
	Log func(error)

	routes  map[string]route[S]
	running sync.Map // jsonrpc2.ID to context.CancelFunc
}

type route[S any] struct {
	ordered bool
	run     func(ctx context.Context, state S, params []byte) (any, error)
}

// Query adds the handler of a request that changes no state. It may wait, and call the client.
func Query[S, P, R any](r *Router[S], method string, handle func(context.Context, S, *P) (R, error)) {
	add(r, method, false, handle)
}

// Change adds the handler of a request that changes state. It must not wait for the client.
func Change[S, P, R any](r *Router[S], method string, handle func(*P) (R, error)) {
	add(r, method, true, func(_ context.Context, _ S, params *P) (R, error) { return handle(params) })
}

// Notice adds the handler of a notification. It must not wait for the client.
func Notice[S, P any](r *Router[S], method string, handle func(*P) error) {
	Change(r, method, func(params *P) (any, error) { return nil, handle(params) })
}

// None is the type of params that are not read.
type None = protocol.LSPAny

func add[S, P, R any](r *Router[S], method string, ordered bool, handle func(context.Context, S, *P) (R, error)) {
	if r.routes == nil {
		r.routes = map[string]route[S]{}
	}
	r.routes[method] = route[S]{ordered, func(ctx context.Context, state S, raw []byte) (any, error) {
		params := new(P)
		if _, unread := any(params).(*None); !unread {
			if err := protocol.Unmarshal(raw, params); err != nil {
				return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "bad params for %s: %v", method, err)
			}
		}
		return handle(ctx, state, params)
	}}
}

// Serve starts to read from conn. The contexts of queries derive from root, because those of
// jsonrpc2 are pooled and must not be kept.
func (r *Router[S]) Serve(root context.Context, conn *Conn) {
	Notice(r, protocol.MethodCancelRequest, r.cancel)
	conn.Go(context.WithoutCancel(root), func(ctx context.Context, request *jsonrpc2.Request) (any, error) {
		isCall := request.IsCall()
		state, err := r.Admit(request.Method())
		route, known := r.routes[request.Method()]
		switch {
		case !isCall && (err != nil || !route.ordered):
			return nil, nil
		case err != nil:
			return nil, err
		case !known:
			return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "there is no method %q", request.Method())
		}
		work, cancel := context.WithCancel(root)
		defer cancel()
		if !route.ordered {
			r.running.Store(request.ID(), cancel)
			defer r.running.Delete(request.ID())
			jsonrpc2.Async(ctx)
		}
		var result any
		err = guard.Run(func() (err error) {
			result, err = route.run(work, state, request.Params())
			return err
		})
		if err != nil && (!isCall || errors.As(err, new(*guard.Panic))) {
			r.Log(fmt.Errorf("%s: %w", request.Method(), err))
		}
		if err == nil || !isCall {
			return result, nil
		}
		return nil, responseError(err)
	})
}

func (r *Router[S]) cancel(params *protocol.CancelParams) error {
	var id jsonrpc2.ID
	switch value := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(value))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(value))
	}
	if cancel, ok := r.running.Load(id); ok {
		cancel.(context.CancelFunc)()
	}
	return nil
}

func responseError(err error) error {
	switch {
	case errors.As(err, new(*jsonrpc2.Error)):
		return err
	case errors.Is(err, context.Canceled):
		return protocol.ErrRequestCancelled
	case errors.As(err, new(*guard.Panic)):
		return jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	default:
		return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
	}
}
