package model

// An Outline is a service as it is written, with its loops unrolled but its variables not unfolded.
type Outline struct {
	States  []OutlineState
	Initial int
}

// An OutlineState is a declared state.
type OutlineState struct {
	Name        string
	Final       bool
	Transitions []OutlineTransition
}

// An OutlineTransition has its expressions as source text, which is empty where the source has none.
type OutlineTransition struct {
	Action string
	// Guard is the condition after "when".
	Guard    string
	Outcomes []OutlineOutcome
	// Amounts is as in "cost 2 * wear, time 5".
	Amounts string
}

// An OutlineOutcome leads to the state with index Target.
type OutlineOutcome struct {
	Target int
	// Updates is as in "x = x + 1, y = 0".
	Updates     string
	Probability string
}
