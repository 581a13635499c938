package compiler

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"example.com/compc/lang"
)

// ParseTime reads a time budget such as "500ms" or "1m30s". A bare number counts seconds.
func ParseTime(text string) (time.Duration, error) {
	withUnit := text
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit += "s"
	}
	value, err := time.ParseDuration(withUnit)
	if err != nil || value <= 0 {
		return 0, fmt.Errorf("%.40q is not a time above zero, such as 500ms, 30s or 2m", text)
	}
	return value, nil
}

// ParseSize reads a memory budget such as "500MB" or "2GiB", and returns it in bytes.
func ParseSize(text string) (int64, error) {
	value, err := humanize.ParseBytes(text)
	// Half the range leaves room to add two budgets.
	if err != nil || value == 0 || value > math.MaxInt64/2 {
		return 0, fmt.Errorf("%.40q is not a size above zero, such as 500MB or 2GiB", text)
	}
	return int64(value), nil
}

// ParseGap reads a value for Options.Gap, such as "2%" or "0.02".
func ParseGap(text string) (float64, error) {
	value, err := lang.ParseNumber(text)
	if err != nil || value.Sign() < 0 || value.Cmp(big.NewRat(1, 1)) > 0 {
		return 0, fmt.Errorf("%.40q is not a share from 0 to 100%%, such as 2%% or 0.02", text)
	}
	gap, _ := value.Float64()
	return gap, nil
}
