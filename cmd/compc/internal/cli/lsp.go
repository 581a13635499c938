package cli

import (
	"context"
	"os"
	"runtime"

	"example.com/compc/lsp"
)

func init() {
	register(command{"lsp", "Serve an editor, on standard input and output.", 120, func() runner { return new(lspCommand) }})
}

// Editors pass these flags unasked. Neither is needed: input ends when the editor does.
type lspCommand struct {
	Stdio           bool   `hidden:""`
	ClientProcessID string `hidden:"" name:"clientProcessId"`
}

func (*lspCommand) Help() string {
	return `Editors start this command themselves, and speak the Language Server Protocol with it. Its settings come from the editor, in the section "compc": timeout, maxMemory, gap and results.

Examples:

	compc lsp`
}

func (*lspCommand) Run(*session) error {
	// Each edit makes garbage several times the size of a small heap. This memory is never touched,
	// but it spaces the collections out.
	ballast := make([]byte, 24<<20)
	defer runtime.KeepAlive(ballast)
	return lsp.Serve(context.Background(), os.Stdin, os.Stdout, lsp.Options{Version: currentVersion()})
}
