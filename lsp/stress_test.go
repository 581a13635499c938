package lsp_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"
)

func footprint() (heap uint64, goroutines int) {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc, runtime.NumGoroutine()
}

func TestRapidEditsLeaveNothingBehind(t *testing.T) {
	e := newEditor(t, modern, nil)
	// The padding makes a leak of documents plain.
	e.open("a.comp", cheap(1)+"// "+strings.Repeat("x", 4<<10))
	price := 1
	edit := func(times int) {
		for range times {
			price++
			e.change("a.comp", object{"range": span{position{0, 14}, position{0, 99}}, "text": fmt.Sprint(price)})
			if price%2 == 0 {
				e.hints("a.comp")
			}
			if price%50 == 0 {
				e.open(fmt.Sprint("untitled:", price), cheap(price+1e6))
				e.notify("textDocument/didClose", e.about(fmt.Sprint("untitled:", price)))
			}
		}
		e.awaitLabels("a.comp", fmt.Sprint("cost ", price))
	}
	// The first edits fill the cache of results.
	edit(1200)
	heap, goroutines := footprint()
	edit(3000)
	for deadline := time.Now().Add(forever); ; time.Sleep(20 * time.Millisecond) {
		heapNow, goroutinesNow := footprint()
		if heapNow < heap+512<<10 && goroutinesNow <= goroutines+2 {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("the heap grew from %d to %d, and the goroutines from %d to %d", heap, heapNow, goroutines, goroutinesNow)
		}
	}
}

// TestEveryFeatureWhileTyping types a file from start to end. The editor fails on any panic.
func TestEveryFeatureWhileTyping(t *testing.T) {
	e := newEditor(t, modern, nil)
	text := "template m(j: action) { initial final state s { j -> s: 1 } } /* c */ service \"é 😀\"[2] = m(go)\n" +
		"formula f(a) = F a\ntask t using \"é 😀\" { ignore x require f(go) & at_most(2, go) expect cost < 3 }\n" +
		"table d = \"d.csv\" service k[r in d] { var x: 0..1 = 0 initial final state s { r.job when x < 1 -> s(x = 1), time r.n } }\n" +
		"task u { for r in d where r.n > 0 { ensure G(k[r].x < 2 | k is s) } minimize time limit cost <= max(1, 2) }"
	e.write("d.csv", "job,n\ncut,1\n")
	e.open("a.comp", "")
	for end := range text {
		e.replace("a.comp", text[:end])
		params := e.about("a.comp")
		cursor := position{strings.Count(text[:end], "\n"), 999}
		params["position"], params["range"], params["context"] = cursor, span{End: cursor}, object{}
		for _, method := range []string{
			"completion", "signatureHelp", "hover", "definition", "references", "documentHighlight", "documentSymbol",
			"semanticTokens/range", "foldingRange", "formatting", "codeAction", "codeLens", "inlayHint",
		} {
			e.call("textDocument/"+method, params, nil)
		}
	}
}
