package drive_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"example.com/compc/cmd/compc/internal/drive"
	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler/orchestrator"
)

// newRun succeeds on the states café and 1, which are listed second and third.
func newRun() *orchestrator.Run {
	return orchestrator.NewRun(&orchestrator.Orchestrator{Nodes: []orchestrator.Node{
		{Service: "s\x1b[2J", Action: "a\nb", Next: map[string]int{"": 2, "1": 1, "caf\u00e9": 1}},
		{End: orchestrator.Success},
		{End: orchestrator.Failure},
	}})
}

func TestProtocolReadsReplies(t *testing.T) {
	const good = `{"state": "1"}`
	for _, c := range []struct{ input, refusal string }{
		{good, ""},
		{"\uFEFF" + good + "\r\n", ""},
		{"\n \r\n" + good, ""},
		{"{\"state\": \"cafe\u0301\"}", ""},
		{`{"log": "` + strings.Repeat("x", 1<<20) + `", "more": {"state": 2}, "state": "1"}`, ""},
		{strings.Repeat("x", 17<<20) + "\n" + good, "longer than 16 MiB"},
		{"1\n" + good, "not an object"},
		{"café\n" + good, "not JSON"},
		{good + good + "\n" + good, "not JSON"},
		{"{\"state\": \"\xff\"}\n" + good, "not UTF-8"},
		{`{"STATE": ""}` + "\n" + good, `no "state"`},
		{`{"state": null}` + "\n" + good, "not a string"},
		{`{"state": "", "state": ""}` + "\n" + good, "more than once"},
		{`{"state": "CAFÉ"}` + "\n" + good, "unexpected state"},
	} {
		var out strings.Builder
		refusal, lines := "", 2
		err := drive.Protocol(newRun(), strings.NewReader(c.input), &out, func(err error) { refusal, lines = err.Error(), lines+1 })
		if err != nil || !strings.Contains(refusal, c.refusal) || (refusal == "") != (c.refusal == "") ||
			strings.Count(out.String(), "\n") != lines || !strings.HasSuffix(out.String(), `{"end": "success"}`+"\n") {
			t.Errorf("%.60q gave %v, refused %q and printed\n%s", c.input, err, refusal, &out)
		}
	}
}

func TestProtocolNeverRepeatsARequestForABadReply(t *testing.T) {
	var out strings.Builder
	err := drive.Protocol(newRun(), strings.NewReader(strings.Repeat("{}\n", 200)+`{"state": "1"}`), &out, func(error) {})
	if err != nil || strings.Count(out.String(), `{"service"`) != 1 || strings.Count(out.String(), `{"error"`) != 200 {
		t.Errorf("got %v and\n%s", err, &out)
	}
}

func TestWalkTakesNumbersAndNames(t *testing.T) {
	for input, want := range map[string]string{
		"1\n":                  "failure",
		"\"1\"\n":              "success",
		"4\n\n3\n":             "success",
		"cafe\u0301\r\n":       "success",
		"cafe\ncafé\n":         "Did you mean café?",
		`{"state": ""}` + "\n": "failure",
	} {
		var out strings.Builder
		err := drive.Walk(newRun(), "t", strings.NewReader(input), terminal.Plain(&out))
		if err != nil || !strings.Contains(out.String(), want) || strings.Contains(out.String(), "\x1b") {
			t.Errorf("%q gave %v and printed %q, want %q", input, err, &out, want)
		}
	}
	if err := drive.Walk(newRun(), "t", strings.NewReader("no\n"), terminal.Plain(io.Discard)); !errors.Is(err, drive.ErrNoMoreInput) {
		t.Errorf("at the end of the input: %v", err)
	}
}
