// Package limit states the bounds that keep checking quick and small on any input.
package limit

import "github.com/dustin/go-humanize"

// The limits. docs/language.md lists them for users.
const (
	// FileSize bounds the bytes of one file.
	FileSize = 16 << 20
	// TotalSize bounds the bytes of a file and all its imports.
	TotalSize = 64 << 20
	// ImportDepth bounds a chain of imports.
	ImportDepth = 100
	// TableRows bounds the rows of a table.
	TableRows = 1_000_000
	// TableColumns bounds the columns of a table, at as many as a spreadsheet has.
	TableColumns = 16_384
	// StatementTokens bounds the tokens of one header, transition or clause.
	StatementTokens = 1_000_000
	// Nesting bounds the levels of one expression as it is written.
	Nesting = 5000
	// Blocks bounds the levels of braces, and the names that are bound at once.
	Blocks = 100
	// Rounds bounds the bindings that all loops, families and calls over sets try.
	Rounds = 10_000_000
	// UnfoldingRounds bounds those that guards, updates and amounts try in all states.
	UnfoldingRounds = 200_000_000
	// Unrolled bounds the transitions, clauses and formulas that loops and calls over sets make.
	Unrolled = 2_000_000
	// States bounds the pairs of a state and values that one service reaches.
	States = 1_000_000
	// Unfolded bounds the states and transitions of all services that have variables.
	Unfolded = 20_000_000
	// Variable bounds the size of a variable's values, and of the ends of a range.
	Variable = 1_000_000_000
	// NameBytes bounds the names of members and indexed actions together.
	NameBytes = 64 << 20
	// Services bounds the services, with every member of an array counted.
	Services = 100_000
	// TemplateTokens bounds the tokens of templates, counted once for each use.
	TemplateTokens = 20_000_000
	// Members bounds the services that all using clauses select.
	Members = 10_000_000
	// Digits bounds the numerator and the denominator of every number.
	Digits = 1000
	// Count bounds the n of at_least, at_most, exactly and buffer.
	Count = 10_000
	// Expansion bounds the names and operators visited to expand named formulas.
	Expansion = 1_000_000
	// ExpansionInLoops is how far loops can raise that.
	ExpansionInLoops = 5_000_000
	// ExpandedDepth bounds the levels of a formula once named formulas are expanded.
	ExpandedDepth = 100_000
	// Diagnostics bounds the errors that are reported, and apart from them the warnings and hints.
	Diagnostics = 200
)

// Text writes a limit with its thousands set apart.
func Text(n int) string { return humanize.Comma(int64(n)) }
