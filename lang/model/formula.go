package model

// An Op is the operator of a Formula.
type Op uint8

// The operators. Named formulas and DECLARE templates are expanded into these.
const (
	True Op = iota
	False
	Last
	// Action holds where the step is Formula.Name.
	Action

	// These take Left alone.
	Not
	Next
	WeakNext
	Eventually
	Always
	// AtLeast holds where Left holds at Formula.Count or more of the steps from here on.
	AtLeast

	// These take Left and Right.
	And
	Or
	Implies
	Iff
	Until
	WeakUntil
	Release
)

// A Formula is LTLf over single actions. Subformulas may be shared, so a walk that does not
// remember where it has been can take exponential time.
type Formula struct {
	Op          Op
	Name        string
	Count       int
	Left, Right *Formula
}
