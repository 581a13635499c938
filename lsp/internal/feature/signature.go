package feature

import (
	"strings"

	"go.lsp.dev/protocol"
)

// SignatureHelp returns the signature of the call that an offset is in, or nil.
func (v *View) SignatureHelp(offset int) *protocol.SignatureHelp {
	callee, argument, ok := v.CallAt(v.Root, offset)
	if !ok {
		return nil
	}
	signature := protocol.SignatureInformation{Label: callee.Signature}
	if callee.Doc != "" {
		signature.Documentation = protocol.String(callee.Doc)
	}
	// A parameter's text may occur elsewhere in the label, so it is given by its place if possible.
	list := strings.Index(callee.Signature, "("+strings.Join(callee.Params, ", ")+")")
	start := v.Encoding.Width(callee.Signature[:list+1])
	for _, param := range callee.Params {
		end := start + v.Encoding.Width(param)
		var label protocol.ParameterInformationLabel = protocol.String(param)
		if v.can.LabelOffsets && list >= 0 {
			label = protocol.ParameterInformationLabelTuple{uint32(start), uint32(end)}
		}
		signature.Parameters = append(signature.Parameters, protocol.ParameterInformation{Label: label})
		start = end + len(", ")
	}
	return &protocol.SignatureHelp{
		Signatures: []protocol.SignatureInformation{signature}, ActiveSignature: new(uint32(0)),
		ActiveParameter: protocol.NewNullable(uint32(argument)),
	}
}
