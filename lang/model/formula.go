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

	// These see the service named Formula.Service, which is in the task's community. Like Action,
	// they do not hold on the empty trace.

	// ActionBy holds where the step is the action Formula.Name, by that service.
	ActionBy
	// InState holds where, after the step, the service is in a state named Formula.Name.
	InState
	// InRange holds where, after the step, the service's variable Formula.Name is at least
	// Formula.Low and at most Formula.High.
	InRange

	// Buffer holds where, after each step from here on, the steps at which Left has held, less
	// those at which Right has, number between 0 and Formula.Count.
	Buffer
)

// A Formula is LTLf over single steps. Subformulas may be shared, so a walk that does not
// remember where it has been can take exponential time.
type Formula struct {
	Op          Op
	Name        string
	Count       int
	Left, Right *Formula
	Service     string
	Low, High   int
}
