package compiler_test

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/compc/compiler"
)

func TestAxesTakeExactSteps(t *testing.T) {
	for text, want := range map[string]string{
		"0:0.3:0.1":                  "[{0 0} {0.1 0.1} {0.2 0.2} {0.3 0.3}]",
		"0:5%:2.5%":                  "[{0% 0} {2.5% 0.025} {5% 0.05}]",
		"1:-1/2:-2/3":                "[{1 1} {1/3 0.333333333333333} {-1/3 -0.333333333333333}]",
		"7 : 7 : -1":                 "[{7 7}]",
		"1:1+1e-20:1e-20":            "[{1 1} {1.00000000000000000001 1.00000000000000000001}]",
		"1e-600:2e-600:1e-600":       "[{1e-600 1e-600} {2e-600 2e-600}]",
		"0:1":                        "a range is FROM:TO:STEP",
		"0:x:1":                      "in TO:",
		"0:1:0":                      "STEP must not be 0",
		"1:0:1":                      "STEP leads away from TO",
		"0:100000:1":                 "that makes more than the limit",
		"0:18446744073709551617:1/1": "that makes more than the limit",
	} {
		axis, err := compiler.ParseAxis("a", text)
		got := fmt.Sprint(axis.Values)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

func TestSweepMarksChangesAlongEachAxis(t *testing.T) {
	var reads atomic.Int32
	options := compiler.LoadOptions{ReadFile: func(string) ([]byte, error) {
		reads.Add(1)
		return []byte(`const p = 2  const n = 1
			service s { initial state a { go -> b: p | c: 1 - p cost 1 / (n * n) } final state b state c }`), nil
	}}
	n, _ := compiler.ParseAxis("n", "-1:1:1")
	p, _ := compiler.ParseAxis("p", "-0.5:1:0.5")
	sweep, err := compiler.NewSweep("a.comp", []byte(`import "b.comp" task t { require go }`), options, []compiler.Axis{p, n})
	if err != nil {
		t.Fatal(err)
	}
	if program := sweep.Program(t.Context()); len(program.Spec.Tasks) != 1 {
		t.Fatalf("no valid point was found: %v", program.Diagnostics)
	}
	var got strings.Builder
	for _, point := range sweep.Solve(t.Context(), []string{"t"}, compiler.Options{}, nil)[3:] {
		fmt.Fprint(&got, point.Set["p"], " ", point.Set["n"], " ", point.Verdict)
		for _, e := range point.Errors {
			fmt.Fprint(&got, " ", e.Code)
		}
		for _, change := range point.Changes {
			fmt.Fprintf(&got, " from %s at %s=%s", change.Verdict, change.Constant, change.Value)
		}
		got.WriteString("\n")
	}
	const want = `0 -1 impossible
0 0 unknown division-by-zero
0 1 impossible
0.5 -1 possible from impossible at p=0
0.5 0 unknown division-by-zero
0.5 1 possible from impossible at p=0
1 -1 realizable from possible at p=0.5
1 0 unknown division-by-zero
1 1 realizable from possible at p=0.5
`
	if got.String() != want || reads.Load() != 1 {
		t.Errorf("after %d reads, got\n%s\nwant\n%s", reads.Load(), &got, want)
	}

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, point := range sweep.Solve(ended, []string{"t"}, compiler.Options{}, nil) {
		if point.Verdict != "unknown" || point.Stopped != compiler.StoppedByInterrupt || point.Probability != nil {
			t.Errorf("after an interrupt: %+v", point)
		}
	}
}
