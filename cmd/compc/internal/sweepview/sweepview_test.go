package sweepview

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/compc/compiler"
)

func TestTextIsNeverAFormula(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", "+a": "'+a", "-a": "'-a", "@a": "'@a", "＝a": "'＝a", "\u00a0 =a": "'\u00a0 =a",
		"\t=a": `\t=a`, "a\r=b": `a\r=b`, `a;=b;"@c`: `a;'=b;'"@c`, "a-b": "a-b", "": "",
	} {
		if got := text(cell); got != want {
			t.Errorf("%q becomes %q, want %q", cell, got, want)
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
		plot := Results{axes, sweep.Solve(t.Context(), []string{"<t>"}, compiler.Options{}, nil)}.SVG()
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
		if strings.Contains(c.cost, "-1") != slices.Contains(parsed.Text, invalid) {
			t.Errorf("%+v: the legend is among %q", c, parsed.Text)
		}
	}
}
