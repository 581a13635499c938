package compiler_test

import (
	"testing"

	"example.com/compc/compiler"
	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// A long cycle of actions is spelled in pairs, and one of other formulas by its definition.
func TestALongCycleMeansItsDefinition(t *testing.T) {
	program := compiler.Load("cycle.comp", []byte(`
		const n = 17
		service s { initial final state on { for i in 1..n { step[i] -> on } other -> on } }
		formula pairs = cycle(i in 1..n: step[i])
		formula defined = cycle(i in 1..n: step[i] & !other)
		task differ { require pairs & !defined | defined & !pairs }
		task twice { require pairs require at_least(2, step[1]) }`), compiler.LoadOptions{})
	actions := []string{}
	for _, transition := range program.Spec.Services[0].States[0].Transitions {
		actions = append(actions, transition.Action)
	}
	for i, want := range []int{0, 34} {
		var formulas []*model.Formula
		for _, r := range program.Spec.Tasks[i].Requirements {
			formulas = append(formulas, r.Formula)
		}
		trace, found, err := solver.ShortestTrace(t.Context(), formulas, actions, 1<<28)
		if err != nil || found != (want > 0) || len(trace) != want {
			t.Errorf("%s: got %v (%v), want %d steps", program.Spec.Tasks[i].Name, trace, err, want)
		}
	}
}
