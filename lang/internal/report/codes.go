package report

// A Code names a kind of problem. docs/diagnostics.md explains each.
type Code string

// Errors in files and their text.
const (
	BadEncoding      Code = "bad-encoding"
	NotASpec         Code = "not-a-spec"
	BadImport        Code = "bad-import"
	BadTable         Code = "bad-table"
	LimitExceeded    Code = "limit-exceeded"
	TooManyErrors    Code = "too-many-errors"
	InvalidCharacter Code = "invalid-character"
	InvalidNumber    Code = "invalid-number"
	InvalidName      Code = "invalid-name"
	Unclosed         Code = "unclosed"
	Syntax           Code = "syntax"
	Misspelling      Code = "misspelling"
	ReservedWord     Code = "reserved-word"
)

// Errors of meaning.
const (
	DuplicateName    Code = "duplicate-name"
	UnknownAction    Code = "unknown-action"
	UnknownConstant  Code = "unknown-constant"
	UnknownFormula   Code = "unknown-formula"
	UnknownService   Code = "unknown-service"
	UnknownState     Code = "unknown-state"
	UnknownTemplate  Code = "unknown-template"
	UnknownVariable  Code = "unknown-variable"
	UnknownMeasure   Code = "unknown-measure"
	UnknownTable     Code = "unknown-table"
	UnknownColumn    Code = "unknown-column"
	BadCell          Code = "bad-cell"
	BadIndex         Code = "bad-index"
	VariableRange    Code = "variable-range"
	BadObjective     Code = "bad-objective"
	DuplicateClause  Code = "duplicate-clause"
	WrongKind        Code = "wrong-kind"
	WrongArity       Code = "wrong-arity"
	Cycle            Code = "cycle"
	DivisionByZero   Code = "division-by-zero"
	BadCount         Code = "bad-count"
	BadOverride      Code = "bad-override"
	NoInitialState   Code = "no-initial-state"
	SecondInitial    Code = "second-initial-state"
	NoFinalState     Code = "no-final-state"
	DuplicateAction  Code = "duplicate-action"
	DuplicateTarget  Code = "duplicate-target"
	MixedOutcomes    Code = "missing-probability"
	ProbabilityRange Code = "probability-range"
	ProbabilitySum   Code = "probability-sum"
	NegativeCost     Code = "negative-cost"
	FormulaIsAction  Code = "formula-named-like-action"
	IgnoredAction    Code = "ignored-action"
)

// Warnings and hints.
const (
	LegacyEncoding      Code = "legacy-encoding"
	DoubtfulTable       Code = "doubtful-table"
	UnreachableState    Code = "unreachable-state"
	Unused              Code = "unused"
	TrivialTask         Code = "trivial-task"
	SumScaled           Code = "sum-scaled"
	AmbiguousNext       Code = "ambiguous-next"
	ShadowedTemplate    Code = "shadowed-template"
	NoMatch             Code = "no-match"
	AnyMember           Code = "any-member"
	UnusedMeasure       Code = "unused-measure"
	UnusedWorth         Code = "unused-worth"
	TooManyWarnings     Code = "too-many-warnings"
	UnusedProbabilities Code = "unused-probabilities"
)
