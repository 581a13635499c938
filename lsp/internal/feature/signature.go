package feature

import (
	"go.lsp.dev/protocol"

	"example.com/compc/lsp/internal/markup"
)

// more is the last parameter of what takes any number of arguments.
const more = "…"

// SignatureHelp returns the signature of the call that an offset is in, or nil.
func (v *View) SignatureHelp(offset int) *protocol.SignatureHelp {
	callee, argument, ok := v.CallAt(v.Root, offset)
	if !ok {
		return nil
	}
	signature := protocol.SignatureInformation{Label: markup.Plain(callee.Signature)}
	if callee.Doc != "" {
		signature.Documentation = protocol.String(markup.Plain(callee.Doc))
	}
	// Labels are given as text, since clients do not agree on how to count offsets.
	for _, param := range callee.Params {
		signature.Parameters = append(signature.Parameters, protocol.ParameterInformation{Label: protocol.String(markup.Plain(param))})
	}
	if last := len(callee.Params) - 1; last >= 0 && callee.Params[last] == more {
		argument = min(argument, last)
	}
	return &protocol.SignatureHelp{
		Signatures: []protocol.SignatureInformation{signature}, ActiveSignature: new(uint32(0)),
		ActiveParameter: protocol.NewNullable(uint32(argument)),
	}
}
