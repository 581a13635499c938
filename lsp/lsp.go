// Package lsp is the language server for .comp files.
package lsp

import (
	"context"
	"io"

	"example.com/compc/lsp/internal/server"
)

// Options adjust [Serve]. The zero value is ready to use.
type Options struct {
	// Version is told to the client.
	Version string
}

// Serve speaks the Language Server Protocol with one client, until the client exits, in ends or ctx
// does. It returns nil only if the client asked for a shutdown first. It closes neither stream, and
// a read of in may still be pending when it returns.
//
// Unless GOMEMLIMIT is set, Serve makes the runtime's soft memory limit follow the user's budget.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	return server.Serve(ctx, in, out, options.Version)
}
