package lsp_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

// measure reports the median and the 95th percentile of a round, which gets its own number.
func measure(b *testing.B, round func(n int)) {
	var times []time.Duration
	for b.Loop() {
		start := time.Now()
		round(len(times) + 1)
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
}

// BenchmarkDiagnostics times an edit of a 1,000-line file until its 100 warnings arrive. Each edit
// changes the meaning of all ten tasks, which are solved meanwhile.
func BenchmarkDiagnostics(b *testing.B) {
	var text strings.Builder
	text.WriteString("const price = 1\n")
	for i := range 120 {
		fmt.Fprintf(&text, `// Machine %[1]d.
service m%[1]d {
  initial final state idle {
    job%[1]d -> idle: 95%% | broken: 5%% cost price + %[1]d
  }
  state broken { repair -> idle cost 20 }
}

`, i)
	}
	for i := 0; i < 20; i += 2 {
		fmt.Fprintf(&text, "task t%[1]d using m%[1]d, m%[2]d {\n  require F job%[1]d\n  require response(job%[1]d, job%[2]d)\n}\n", i, i+1)
	}
	e := newEditor(b, modern, nil)
	e.open("a.comp", text.String())
	published := func() (any, bool) { got := e.diagnostics("a.comp").Version; return got, got == e.version }
	e.until(published)
	measure(b, func(n int) {
		e.change("a.comp", object{"range": span{position{0, 14}, position{0, 99}}, "text": fmt.Sprint(n + 1)})
		e.until(published)
	})
}

// BenchmarkGardenHint times an edit of a cost until the hint with the new value arrives. No value
// comes twice, so each is solved afresh.
func BenchmarkGardenHint(b *testing.B) {
	b.Run("alone", func(b *testing.B) { editGarden(b, 0) })
	b.Run("beside 12 costly tasks", func(b *testing.B) { editGarden(b, 12) })
}

func editGarden(b *testing.B, costlyTasks int) {
	content, err := os.ReadFile("../examples/garden.comp")
	if err != nil {
		b.Fatal(err)
	}
	e := newEditor(b, modern, nil)
	e.open("costly.comp", costly(costlyTasks))
	e.open("garden.comp", string(content))
	e.awaitLabels("garden.comp", "cost 3.12")
	measure(b, func(n int) {
		e.replace("garden.comp", strings.Replace(string(content), "full: risk cost 0.1", fmt.Sprintf("full: risk cost %d.1", n), 1))
		e.awaitLabels("garden.comp", fmt.Sprintf("cost %.6g", float64(n)+3.12))
	})
}
