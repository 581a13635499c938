package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestMain(m *testing.M) {
	if os.Getenv(machineVariable) != "" {
		main()
		return
	}
	m.Run()
}

func TestSucceedsThroughABreakdownAndALoss(t *testing.T) {
	var out strings.Builder
	if err := orchestrate(&out); err != nil {
		t.Fatal(err)
	}
	const want = `two_parts: almost_sure · P = 1 · cost ≈ 16.8889
lathe is a process
painter is a process
brush is a process
1. lathe.turn -> broken
2. lathe.repair -> idle
3. lathe.turn -> holding
4. lathe.unload -> idle
5. painter.paint -> ready
6. lathe.turn -> holding
7. lathe.unload -> idle
painter does not answer; without it: realizable · P = 1 · cost 8
8. brush.paint -> ready
success
`
	if got := regexp.MustCompile(`process \d+, at http://127\.0\.0\.1:\d+`).ReplaceAllString(out.String(), "a process"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
