package lang_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/compc/lang"
)

// varied returns a specification of about so many lines, few of which have the same shape.
func varied(size int) []byte {
	rng := rand.New(rand.NewPCG(1, 0))
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	var number, formula func(depth int) string
	number = func(depth int) string {
		if depth == 0 || rng.IntN(3) == 0 {
			return pick("2", "0.5", "risk", "17")
		}
		return fmt.Sprintf(pick("%s + %s", "%s * %s", "(%s + %s) / 4", "max(%s, %s)"), number(depth-1), number(depth-1))
	}
	n := size / 10
	formula = func(depth int) string {
		if depth == 0 || rng.IntN(5) == 0 {
			return fmt.Sprintf(pick("load%d", "F job%d", "!load%d", "line%d is busy"), 1+rng.IntN(n))
		}
		return fmt.Sprintf(pick("%s & %s", "(%s | %s)", "G(%s -> X %s)", "response(%s, %s)", "%s U %s"), formula(depth-1), formula(depth-1))
	}
	var services, task strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&services, `service line%[1]d {
  initial final state idle {
    load%[1]d -> %[2]s cost %[3]s
  }
  state busy { unload -> idle cost %[4]s%[5]s }
}
service spare%[1]d = machine(job%[1]d, %[6]s)

`, i, pick("busy", "busy: 0.9 | idle: 0.1", "busy: 1 - risk | idle: risk"), number(2), number(1), pick("", ", time 3"), number(1))
		fmt.Fprintf(&task, "  require %s\n  require %s\n", formula(2), formula(2))
	}
	return []byte(`const risk = 5%
template machine(job: action, price: number) {
  initial final state idle { job -> idle: 1 - risk | broken: risk cost price }
  state broken { repair -> idle cost 20 }
}
` + services.String() + "task all {\n" + task.String() + "}\n")
}

func bySize(b *testing.B, run func(content []byte)) {
	for _, size := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(size, "_lines"), func(b *testing.B) {
			content := varied(size)
			requireSound(b, lang.Load("a.comp", content, lang.Options{}))
			b.SetBytes(int64(len(content)))
			b.ReportAllocs()
			for b.Loop() {
				run(content)
			}
		})
	}
}

func BenchmarkLoad(b *testing.B) {
	bySize(b, func(content []byte) { lang.Load("a.comp", content, lang.Options{}) })
}

func BenchmarkLoadAndIndex(b *testing.B) {
	bySize(b, func(content []byte) { lang.Load("a.comp", content, lang.Options{}).Actions() })
}

func BenchmarkFormat(b *testing.B) {
	bySize(b, func(content []byte) { lang.Format("a.comp", content) })
}

// shop reads a family and a task from a table.
const shop = `table routing = "routing.csv"
service m[name in routing.machine] {
  initial final state idle {
    for r in routing where r.machine == name {
      r.job -> idle: 1 - r.risk | broken: r.risk cost r.price, time r.minutes
    }
  }
  state broken { repair -> idle cost 20 }
}
task all { for job in routing.job { require F job } }
`

// routing returns a table for the shop, with ten rows for each machine and two for each job.
func routing(rows int) string {
	var text strings.Builder
	text.WriteString("machine,job,price,minutes,risk\n")
	for i := range rows {
		fmt.Fprintf(&text, "m%d,job%d,%d.5,%d,%d%%\n", i%(rows/10), i/2, i%97, i%61, i%7)
	}
	return text.String()
}

func BenchmarkTable(b *testing.B) {
	for _, rows := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(rows, "_rows"), func(b *testing.B) {
			files := map[string]string{"main.comp": shop, "routing.csv": routing(rows)}
			b.ReportAllocs()
			for b.Loop() {
				requireSound(b, loadAll(files))
			}
		})
	}
}

// grid is a robot with about size³ states.
func grid(size int) string {
	return fmt.Sprintf(`const n = %d
service robot {
  var x: 1..n = 1
  var y: 1..n = 1
  var battery: 1..n = n
  initial final state ready {
    for d in [-1, 1] {
      across[d] when battery > 1 & x + d >= 1 & x + d <= n -> ready(x = x + d, battery = battery - 1): 0.9 | ready: 0.1
      along[d] when battery > 1 & y + d >= 1 & y + d <= n -> ready(y = y + d, battery = battery - 1): 0.9 | ready: 0.1
    }
    charge -> ready(battery = n) cost 5
  }
}`, size)
}

func BenchmarkUnfold(b *testing.B) {
	for _, size := range []int{22, 46, 100} {
		b.Run(fmt.Sprint(size*size*size, "_states"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				requireSound(b, load(grid(size)))
			}
		})
	}
}

// BenchmarkEdit loads as the editor does, with the version before at hand.
func BenchmarkEdit(b *testing.B) {
	var previous *lang.Program
	bySize(b, func(content []byte) {
		previous = lang.Load("a.comp", content, lang.Options{Previous: previous})
		previous.Actions()
	})
}
