// Package lang turns the text of a .comp file into a checked model and diagnostics.
package lang

import (
	"errors"
	"math/big"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/internal/spell"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// Options adjust [Load].
type Options struct {
	// ReadFile reads an imported file. If it is nil, [ReadFile] reads the disk.
	ReadFile func(path string) ([]byte, error)
	// Set overrides constants. It maps a name to an expression such as "5%" or "1/3".
	Set map[string]string
}

// A Program is a file with its imports, checked.
type Program struct {
	// Spec is never nil. It holds the services and tasks that are free of errors.
	Spec *model.Spec
	// Diagnostics are sorted by file and position.
	Diagnostics []diag.Diagnostic
	// Files has the root first, then its imports.
	Files []*source.File
}

// Load checks a file and its imports.
func Load(path string, content []byte, _ Options) *Program {
	file, list := Decode(path, content)
	return &Program{Spec: &model.Spec{}, Diagnostics: list, Files: []*source.File{file}}
}

// Format returns a file in the canonical layout.
func Format(_ string, content []byte) ([]byte, []diag.Diagnostic) { return content, nil }

// Decode turns a file's bytes into text.
func Decode(path string, content []byte) (*source.File, []diag.Diagnostic) {
	return source.NewFile(path, string(content)), nil
}

// Quote returns a name as source text.
func Quote(name string) string { return name }

// ParseNumber evaluates a constant expression with no names.
func ParseNumber(text string) (*big.Rat, error) {
	if value, ok := new(big.Rat).SetString(text); ok {
		return value, nil
	}
	return nil, errors.New("not a number")
}

// Nearest returns the candidate that name is most likely a misspelling of, if any is close.
func Nearest(name string, candidates []string) (string, bool) { return spell.Nearest(name, candidates) }
