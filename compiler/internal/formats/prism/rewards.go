package prism

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"example.com/compc/lang/model"
)

// The reward structures that are no measure.
const (
	failure = "failure"
	loss    = "loss"
)

// A measure keeps its name if that is plain, and neither a keyword nor taken.
var (
	plainName  = regexp.MustCompile(`^[a-z][a-z0-9]*$`)
	takenNames = strings.Fields(`failure loss bool ceil clock const ctmc ctmdp double dtmc endinit endinvariant endmodule
		endobservables endplayer endrewards endsystem false filter floor formula func global init int invariant label log ma max
		mdp min mod module nondeterministic observable observables of player pomdp popta pow prob probabilistic pta rate
		rewards round smg stochastic system true`)
)

// A structure is a reward structure that adds up an objective.
type structure struct {
	name      string
	objective model.Objective
	// givingUp is what that adds, or nil.
	givingUp *big.Rat
}

func (w *writer) declareRewards() {
	for _, measure := range w.task.Measures() {
		name := measure
		if !plainName.MatchString(name) || slices.Contains(takenNames, name) {
			name = w.identifier("measure", measure)
		}
		w.structures = append(w.structures, structure{name: name, objective: model.Alone(measure)})
	}
	objectives := w.task.Objectives()
	for i, objective := range objectives {
		if w.structureOf(objective) == "" {
			w.structures = append(w.structures, structure{name: fmt.Sprintf("objective_%d", i+1), objective: objective})
		}
	}
	if w.cleansUp {
		w.structures = append(w.structures, structure{name: failure, givingUp: big.NewRat(1, 1)})
	}
	if w.task.Worth != nil && !w.task.Nondeterministic() {
		w.structures = append(w.structures, structure{loss, objectives[0], w.task.Worth.Value})
	}
}

// structureOf returns the name of an objective's structure, or "" if it has none yet.
func (w *writer) structureOf(objective model.Objective) string {
	for _, s := range w.structures {
		if s.objective.Name == objective.Name || len(s.objective.Terms) == 1 && s.objective.Is(s.objective.Name) && objective.Is(s.objective.Name) {
			return s.name
		}
	}
	return ""
}

func (w *writer) rewards() {
	for _, structure := range w.structures {
		w.printf("\n")
		if name := structure.objective.Name; name != structure.name && structure.givingUp == nil {
			w.printf("// %s\n", excerpt(name))
		}
		w.printf("rewards \"%s\"\n", structure.name)
		free := true
		for _, s := range w.services {
			for i, t := range s.transitions {
				label, amount := s.label[t.Action], structure.objective.Of(t)
				if amount.Sign() > 0 && !w.ruledOut[label] && w.goal != always {
					w.printf("  [%s] %s : %s;\n", label, s.is(i), number(amount))
					free = false
				}
			}
		}
		if structure.givingUp != nil {
			w.printf("  [give_up] true : %s;\n", number(structure.givingUp))
		}
		if free || w.mayGiveUp || w.limits != nil || w.stepCount > 0 {
			w.printf("  [] done : 1; // Never paid before the goal. Storm refuses a structure with nothing to pay.\n")
		}
		w.printf("endrewards\n")
	}
}
