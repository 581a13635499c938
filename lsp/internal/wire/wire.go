// Package wire carries messages to and from the client, so that no message and no handler can end
// the connection.
//
// It stands in for protocol.NewServer, which reorders edits and closes the connection at an unknown
// notification.
package wire

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// drainTime is how long a closing connection waits for its last responses.
const drainTime = time.Second

// A Conn is a JSON-RPC connection that encodes the protocol's types.
type Conn struct {
	jsonrpc2.Conn
	stream *stream
}

// NewConn returns a connection that calls ended when no more can be read.
func NewConn(in io.Reader, out io.Writer, ended func(error)) *Conn {
	s := &stream{Stream: jsonrpc2.NewStream(duplex{in, out}), ended: ended, closed: make(chan struct{})}
	return &Conn{jsonrpc2.NewConn(s, jsonrpc2.WithCodec(codec{})), s}
}

// Drain refuses further messages and waits, but not for long, for the requests under way.
func (c *Conn) Drain() {
	// Close waits for the pending read as well, which only the client can end.
	go func() { _ = c.Close() }()
	select {
	case <-c.stream.closed:
	case <-time.After(drainTime):
	}
}

// Tell sends a notification. It can fail only when the client is gone, which reading notices too.
func (c *Conn) Tell(method string, params any) { _ = c.Notify(context.Background(), method, params) }

// JSON encodes a value for a field that takes any.
func JSON(value any) protocol.LSPAny {
	data, err := protocol.Marshal(value)
	if err != nil {
		panic(err)
	}
	return data
}

type duplex struct {
	io.Reader
	io.Writer
}

func (duplex) Close() error { return nil }

// A stream answers a malformed message with an error, and reads on.
type stream struct {
	jsonrpc2.Stream
	ended  func(error)
	closed chan struct{}
	once   sync.Once
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		message, size, err := s.Stream.Read(ctx)
		if malformed, ok := errors.AsType[*jsonrpc2.Error](err); ok {
			_, err = s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, malformed))
			if err == nil {
				continue
			}
		}
		if err != nil {
			s.ended(err)
		}
		return message, size, err
	}
}

func (s *stream) Close() error {
	s.once.Do(func() { close(s.closed) })
	return nil
}

type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
