package compiler_test

import (
	"testing"
	"time"

	"example.com/compc/compiler"
)

// checkParser wants each text to give its value, or an error where that is zero.
func checkParser[T comparable](t *testing.T, parse func(string) (T, error), cases map[string]T) {
	t.Helper()
	var zero T
	for text, want := range cases {
		if got, err := parse(text); got != want || (err != nil) != (want == zero) {
			t.Errorf("%q gives %v and %v, want %v", text, got, err, want)
		}
	}
}

func TestParseBudgets(t *testing.T) {
	checkParser(t, compiler.ParseTime, map[string]time.Duration{"1.5": 1500 * time.Millisecond, "1m30s": 90 * time.Second, "0": 0, "-1s": 0, "NaN": 0, "": 0})
	checkParser(t, compiler.ParseSize, map[string]int64{"2GiB": 2 << 30, "500MB": 500e6, "0": 0, "9EiB": 0, "lots": 0})
	checkParser(t, compiler.ParseGap, map[string]float64{"2%": 0.02, "1/4": 0.25, "2": 0, "-1%": 0, "near": 0})
}
