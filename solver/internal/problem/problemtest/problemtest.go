// Package problemtest makes problems for tests.
package problemtest

import (
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/problem"
)

// Lower returns the first task of a spec, with probabilities and no symmetry, and its budget.
func Lower(t *testing.T, text string) (*budget.Budget, *problem.Problem) {
	t.Helper()
	program := lang.Load("test.comp", []byte(text), lang.Options{})
	if diag.HasErrors(program.Diagnostics) {
		t.Fatalf("%+v", program.Diagnostics)
	}
	b := budget.New(t.Context(), 0)
	return b, problem.Lower(b, program.Spec.Tasks[0], problem.Options{Stochastic: true})
}
