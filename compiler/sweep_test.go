package compiler_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"regexp"
	"slices"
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
		"0.1, 20%,1/3":               "[{0.1 0.1} {20% 0.2} {1/3 0.333333333333333}]",
		"0:1:1,5":                    "[{0 0} {1 1} {5 5}]",
		"1,,2":                       "in item 2 of the list:",
		"0:0.1:1":                    "[{0 0}]the step 1 exceeds the range from 0 to 0.1, which thus gives 0 alone; the order is FROM:TO:STEP, so did you mean 0:1:0.1?",
		"1:1:10":                     "[{1 1}]the step 10 exceeds",
		"5:1:10":                     "STEP leads away from TO; the order is FROM:TO:STEP, so did you mean 5:10:1?",
		"0:1":                        "a range is FROM:TO:STEP",
		"0:x:1":                      "in TO:",
		"0:1:0":                      "STEP must not be 0",
		"1:0:1":                      "STEP leads away from TO",
		"0:100000:1":                 "that makes more than the limit",
		"0:18446744073709551617:1/1": "that makes more than the limit",
	} {
		axis, err := compiler.ParseAxis("a", text)
		got := fmt.Sprint(axis.Values) + axis.Warning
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

func TestPlotsHoldAnyNamesAndNumbers(t *testing.T) {
	const name = `</text><script>&"x"\`
	const spec = `const p = 1  const "</text><script>&\"x\"\\" = 1
		service s { initial state a { go -> b: p | c: 1 - p cost "</text><script>&\"x\"\\" } final state b state c }
		task "<t>" { require go }`
	for _, c := range []struct {
		chance, cost string
		// changes counts the marks, with the legend's.
		changes int
	}{
		{"0:1:0.5", "", 1 + 2*3},
		{"1:1:1", "", 0},
		{"0:0:1", "", 0},
		{"1e-600:2e-600:1e-600", "", 0},
		{"0.5:1:0.5", "-1:1:1", 1 + 2*3},
		{"1:1:1", "0:0:1", 0},
		{"1:1:1", "1e400:2e400:1e400", 0},
		{"1:1:1", "1:1+1e-7:1e-8", 0},
	} {
		var axes []compiler.Axis
		for _, r := range [][2]string{{"p", c.chance}, {name, c.cost}} {
			if axis, err := compiler.ParseAxis(r[0], r[1]); err == nil {
				axes = append(axes, axis)
			}
		}
		sweep, err := compiler.NewSweep("a.comp", []byte(spec), compiler.LoadOptions{}, axes)
		if err != nil {
			t.Fatal(err)
		}
		plot := compiler.PlotSweep(axes, sweep.Solve(t.Context(), []string{"<t>"}, compiler.Options{}, nil))
		var parsed struct {
			Text []string `xml:"text"`
		}
		if err := xml.Unmarshal(plot, &parsed); err != nil {
			t.Fatalf("%+v: %v", c, err)
		}
		if !slices.Contains(parsed.Text, "<t>") || slices.Contains(parsed.Text, name) != (c.cost != "") || !slices.Contains(parsed.Text, "verdict") {
			t.Errorf("%+v: the labels are %q", c, parsed.Text)
		}
		if bad := regexp.MustCompile(`NaN|Inf|<script`).Find(plot); bad != nil {
			t.Errorf("%+v: the plot holds %s", c, bad)
		}
		if got := bytes.Count(plot, []byte(`class="change"`)); got != c.changes {
			t.Errorf("%+v: %d changes are marked", c, got)
		}
		if strings.Contains(c.cost, "-1") != slices.Contains(parsed.Text, "invalid") {
			t.Errorf("%+v: the legend is among %q", c, parsed.Text)
		}
	}
}

func TestSweepMarksWhereThePlanChanges(t *testing.T) {
	const spec = `const risk = 0  const n = 1
		service a { initial final state idle { job -> idle: 1 - risk | broken: risk } state broken { fix -> idle cost 10 } }
		service b { initial final state idle { job -> idle cost 3.5 } }
		task t { require exactly(n, job) }`
	risk, _ := compiler.ParseAxis("risk", "0:0.4:0.1")
	n, _ := compiler.ParseAxis("n", "1,2")
	sweep, err := compiler.NewSweep("a.comp", []byte(spec), compiler.LoadOptions{}, []compiler.Axis{n, risk})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, point := range sweep.Solve(t.Context(), []string{"t"}, compiler.Options{}, nil) {
		for _, change := range point.PlanChanges {
			got = append(got, fmt.Sprint(point.Set["n"], " ", point.Set["risk"], " since ", change.Value, ": ", change.Change))
		}
	}
	// Neither the first breakdowns nor a second job change a decision.
	want := []string{"1 0.3 since 0.2: asks b.job, not a.job, at the start", "2 0.3 since 0.2: asks b.job, not a.job, at the start"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
