//go:build !linux

package cli

import "math"

// addressSpaceLeft knows no limit: of the systems that are released, only Linux enforces one.
func addressSpaceLeft() uint64 { return math.MaxUint64 }
