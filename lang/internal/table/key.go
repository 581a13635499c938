package table

import "math/big"

// NumberKey returns the [Cell.Key] of the cells that equal a number. No cell's text has a line break.
func NumberKey(value *big.Rat) string { return "\n" + value.RatString() }
