package server

import (
	"context"

	"go.lsp.dev/protocol"

	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/wire"
)

// aboutParams has the fields of the requests that need no more than a place in a document.
type aboutParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Position     protocol.Position               `json:"position"`
}

// whole adapts a feature of a whole document.
func whole[R any](answer func(*feature.View) R) func(context.Context, state, *aboutParams) (R, error) {
	return at(func(v *feature.View, _ int) R { return answer(v) })
}

// at adapts a feature of an offset.
func at[R any](answer func(*feature.View, int) R) func(context.Context, state, *aboutParams) (R, error) {
	return func(ctx context.Context, now state, params *aboutParams) (result R, err error) {
		v, err := now.view(ctx, params.TextDocument)
		if err != nil {
			return result, err
		}
		return answer(v, v.Offset(params.Position)), nil
	}
}

func (s *server) editingRoutes(r *wire.Router[state]) {
	wire.Query(r, protocol.MethodTextDocumentCompletion, completions)
	wire.Query(r, protocol.MethodTextDocumentSignatureHelp, at((*feature.View).SignatureHelp))
	wire.Query(r, protocol.MethodTextDocumentDefinition, at((*feature.View).Definition))
	wire.Query(r, protocol.MethodTextDocumentDocumentHighlight, at((*feature.View).Highlights))
	wire.Query(r, protocol.MethodTextDocumentDocumentSymbol, whole((*feature.View).Outline))
	wire.Query(r, protocol.MethodTextDocumentFoldingRange, whole((*feature.View).FoldingRanges))
	wire.Query(r, protocol.MethodTextDocumentFormatting, whole((*feature.View).Format))
	wire.Query(r, protocol.MethodTextDocumentSemanticTokensFull, whole(func(v *feature.View) *protocol.SemanticTokens {
		return v.SemanticTokens(source.Span{End: len(v.Root.Text)})
	}))
	wire.Query(r, protocol.MethodTextDocumentSemanticTokensRange, tokensInRange)
	wire.Query(r, protocol.MethodTextDocumentHover, s.hover)
	wire.Query(r, protocol.MethodTextDocumentCodeAction, codeActions)
	wire.Query(r, protocol.MethodTextDocumentReferences, references)
	wire.Query(r, protocol.MethodTextDocumentPrepareRename, prepareRename)
	wire.Query(r, protocol.MethodTextDocumentRename, rename)
	wire.Query(r, protocol.MethodWorkspaceSymbol, workspaceSymbols)
}

type completionParams struct {
	aboutParams
	Context struct {
		TriggerCharacter string `json:"triggerCharacter"`
	} `json:"context"`
}

func completions(ctx context.Context, now state, params *completionParams) (*protocol.CompletionList, error) {
	v, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	return v.Complete(v.Offset(params.Position), params.Context.TriggerCharacter), nil
}

func tokensInRange(ctx context.Context, now state, params *protocol.SemanticTokensRangeParams) (*protocol.SemanticTokens, error) {
	v, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	return v.SemanticTokens(v.Span(params.Range)), nil
}

func codeActions(ctx context.Context, now state, params *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	v, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	return v.QuickFixes(params), nil
}

func references(ctx context.Context, now state, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	v, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	return v.References(ctx, v.Offset(params.Position), params.Context.IncludeDeclaration)
}

func prepareRename(ctx context.Context, now state, params *aboutParams) (*protocol.PrepareRenamePlaceholder, error) {
	v, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	return v.PrepareRename(v.Offset(params.Position))
}

func rename(ctx context.Context, now state, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	v, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	whole, err := now.Finish(ctx, v.Analysis)
	if err != nil {
		return nil, err
	}
	return feature.NewView(now.Snapshot, whole, now.client.Abilities).RenameAt(ctx, v.Offset(params.Position), params.NewName)
}

func workspaceSymbols(ctx context.Context, now state, params *protocol.WorkspaceSymbolParams) ([]protocol.SymbolInformation, error) {
	return feature.SearchSymbols(ctx, now.Snapshot, params.Query, now.client.Abilities)
}
