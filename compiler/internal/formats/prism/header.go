package prism

// header writes the opening comment, which lists the properties that give the task's values.
func (w *writer) header() {
	w.printf("// Task %s, exported by compc. Its properties:\n//\n", mention(w.task.Name))
	if w.cleansUp {
		w.printf("//   R{\"%s\"}min=? [ F \"ended\" ]\n", failure)
	} else {
		w.printf("//   Pmax=? [ F \"goal\" ]\n")
	}
	switch {
	case w.task.Nondeterministic():
		w.printf(nondeterministicNote)
	case w.task.Worth != nil:
		w.printf("//   R{\"%s\"}min=? [ F \"ended\" ]\n", loss)
		w.printf(worthNote, number(w.task.Worth.Value))
	default:
		for _, objective := range w.task.Objectives() {
			w.printf("//   R{\"%s\"}min=? [ F \"goal\" ]\n", w.structureOf(objective))
		}
		w.printf(valuesNote)
		if len(w.task.Minimize) > 1 {
			w.printf(objectivesNote)
		}
	}
	if w.cleansUp {
		w.printf(ensureNote)
	}
}

const (
	nondeterministicNote = `//
// The task is nondeterministic, which an MDP cannot express, so outcomes without probabilities
// have equal shares here. Pmax is 0 if the task is impossible, 1 if it is almost_sure or
// realizable, and in between if it is possible. Its other digits mean nothing, and the model
// gives no worst-case cost.
`
	valuesNote = `//
// The first is the task's probability. Where that is 1, the second is its expected cost. Elsewhere
// the second is infinite, and Storm has no conditional cost for MDPs to take its place.
`
	objectivesNote = `//
// Each objective is minimised by itself here. The task minimises the later ones only among the
// orchestrators that are best for the first, so its values for them may be greater.
`
	worthNote = `//
// The first is the greatest probability, of which the task may give some up. The second is the
// least expectation of the first objective plus, in a run that is given up, what success is worth.
// The task's gain is %s less that.
`
	ensureNote = `//
// As the task has ensure clauses, a run counts only if it ends, and the first property is the
// least chance of giving up. Read Pmax, or the probability, as 1 less that. If it is infinite, no
// orchestrator is sure to meet those clauses, and the task is impossible.
`
)
