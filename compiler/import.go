package compiler

import (
	"example.com/compc/compiler/internal/formats/declaremodel"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
)

// ImportOptions adjust [ImportDeclare].
type ImportOptions struct {
	// DropConditions imports a constraint without its data and time conditions. Otherwise such a
	// constraint is only a comment. Either way it gets a warning.
	DropConditions bool
	// ReversePrecedence reads Precedence[A, B] and its kin as the Alloy log generator does, with B
	// as the earlier activity.
	ReversePrecedence bool
}

// ImportDeclare turns a DECLARE model, in the .decl format of Declare4Py and RuM, into formatted
// source that has no errors: a one-state service for each activity, and one task. The path names
// the model in diagnostics, and gives the task its name. If any diagnostic is an error, the source
// is nil.
func ImportDeclare(path string, content []byte, options ImportOptions) ([]byte, []diag.Diagnostic) {
	file, diagnostics := lang.Decode(path, content)
	if diag.HasErrors(diagnostics) {
		return nil, diagnostics
	}
	model, found := declaremodel.Read(file, declaremodel.Options(options))
	diagnostics = append(diagnostics, found...)
	if model == nil {
		return nil, diagnostics
	}
	text, refusal := model.Source(file)
	return text, append(diagnostics, refusal...)
}
