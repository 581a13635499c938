// Package property holds tests alone. They compare the solver and the verifier, on seeded random
// specifications, with the definitions of the language worked out naively in exact arithmetic.
//
// COMPC_SOAK=100 runs a hundred times as many cases. A failing case is shrunk and printed as source.
package property
