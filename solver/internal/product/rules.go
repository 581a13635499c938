package product

// Rules is a set of reductions.
type Rules uint8

// The reductions. Each keeps the verdict and the values of every state. A problem's limits count
// totals, which no rule raises in a run that succeeds. What else a rule needs is stated with it.
const (
	// Symmetry counts identical services. It comes with the problem: see [problem.Unit].
	Symmetry Rules = 1 << iota

	// ForcedMoves makes a move at once, and no other, if it is the only one of a service that is
	// not in a final state and its letters are allowed now and quiet.
	//
	// Every successful run has that move, and the trace is accepted with the letter here instead
	// of there. The outcome does not depend on when the move is made. So an orchestrator can make
	// it now, note the outcome, and then act as any other would, skipping the move when its turn
	// comes. The successful runs then match one to one, with equal probabilities and amounts.
	//
	// A run that fails may lack the move. It still meets what is ensured, but pays for nothing.
	// So the rule needs a problem with no worth, and leaves lost states alone.
	ForcedMoves

	// Retirement never moves a service out of a final state once all its letters are quiet, and
	// so need not tell its final states apart. In a lost run, any state will do.
	//
	// Deleting the service's moves from a run leaves a trace that is accepted, or meets what is
	// ensured, if it did before, and no amount grows. An orchestrator can therefore imagine their
	// outcomes instead of asking for them, and loses nothing. Quiet letters stay quiet, so the
	// service stays retired.
	Retirement

	// DeadEnds makes no move where the conjuncts, though each alive, need an action, or one of
	// several, that they have ruled out for good. No run succeeds from there. See
	// [automaton.Landmarks].
	DeadEnds

	// Local has the rules that need no more than the effect of each letter.
	Local = ForcedMoves | Retirement
	// All has every rule.
	All = Local | DeadEnds
)

// Names lists the rules in the user's words.
func (r Rules) Names() []string {
	var names []string
	for i, name := range []string{"symmetry", "forced moves", "retired services", "dead ends"} {
		if r&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}
