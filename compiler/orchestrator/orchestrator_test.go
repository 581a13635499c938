package orchestrator_test

import (
	"encoding/binary"
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"example.com/compc/compiler/orchestrator"
)

const tendFile = `{
  "format": "comp-orchestrator", "version": 1, "task": "tend", "start": 0,
  "nodes": [
    {"service": "cleaner", "action": "clean", "next": {"full": 1, "ready": 2}},
    {"service": "cleaner", "action": "vidé 🌱", "next": {"ready": 2}},
    {"end": "success"},
    {"end": "failure"}
  ]
}
`

func tend() *orchestrator.Orchestrator {
	return &orchestrator.Orchestrator{Task: "tend", Nodes: []orchestrator.Node{
		{Service: "cleaner", Action: "clean", Next: map[string]int{"ready": 2, "full": 1}},
		{Service: "cleaner", Action: "vidé 🌱", Next: map[string]int{"ready": 2}},
		{End: orchestrator.Success},
		{End: orchestrator.Failure},
	}}
}

func edit(old, replacement string) string { return strings.Replace(tendFile, old, replacement, 1) }

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

var sameAsTend = map[string]string{
	"plain":             tendFile,
	"byte-order mark":   "\uFEFF" + tendFile,
	"CRLF":              strings.ReplaceAll(tendFile, "\n", "\r\n"),
	"UTF-16LE":          inUTF16("\uFEFF"+tendFile, binary.LittleEndian),
	"UTF-16BE":          inUTF16("\uFEFF"+tendFile, binary.BigEndian),
	"unmarked UTF-16LE": inUTF16(tendFile, binary.LittleEndian),
	"unmarked UTF-16BE": inUTF16(tendFile, binary.BigEndian),
	"escapes":           edit(`"task": "tend"`, `"t\u0061sk" : "\u0074end"`),
	"proven":            edit(`"start"`, `"proven_optimal": true, "start"`),
	"unknown fields":    edit(`{"end": "success"}`, `{"note": [{"end": "}]\"\\"}, -1e3, null], "end": "success", "End": 1}`),
}

var broken = []struct{ text, want string }{
	{" \n", "the file is empty"},
	{"service a {}", "line 1, column 1: this is not an orchestrator file"},
	{`{"version": 1, "tasks": []}`, `not an orchestrator file: it lacks "format"`},
	{edit("comp-orchestrator", "other"), `line 2, column 13: this is not an orchestrator file: its "format" is "other"`},
	{`{"nodes": 7, "version": 3, "format": "comp-orchestrator"}`, "version 3, which is newer"},
	{edit(`"version": 1`, `"version": "1"`), `"version" must be 1 or 2, but is "1"`},
	{edit(`"version": 1,`, ""), `"version" is missing`},
	{edit(`"task": "tend",`, ""), `"task" is missing`},
	{edit(`"start": 0,`, ""), `"start" is missing`},
	{edit(`"nodes"`, `"Nodes"`), `"nodes" is missing`},
	{edit(`"nodes"`, `"nodes": [], "old"`), `"nodes" is empty`},
	{edit(`"start": 0`, `"start": 0, "start": 1`), `line 2, column 76: "start" appears twice`},
	{edit(`"start": 0`, `"start": 4`), `"start" must be the index of a node, from 0 to 3, but is 4`},
	{edit(`"start": 0`, `"start": null`), "but is null"},
	{edit(`"start": 0`, `"start": 0, "proven_optimal": 0`), "must be true or false"},
	{edit(`"full": 1`, `"full": -1`), `line 4, column 64: node 0: "full" must be the index of a node`},
	{edit(`"full": 1`, `"full": 1.5`), "but is 1.5"},
	{edit(`"full": 1`, `"full": 99999999999999999999`), "must be the index of a node"},
	{edit(`"full": 1`, `"ready": 1`), `node 0: "next" lists the state "ready" twice`},
	{edit(`"action": "clean", `, ""), `line 4, column 5: node 0: "action" is missing`},
	{edit(`"cleaner"`, "[]"), `"service" must be a string, but is a list`},
	{edit(`{"ready": 2}`, "2"), `node 1: "next" must be an object, but is 2`},
	{edit(`"end": "success"`, `"end": "success", "action": "a"`), "node 2: it both ends and asks"},
	{edit(`"end": "success"`, ""), "node 2: it neither ends nor asks"},
	{edit(`{"end": "success"}`, "null"), "node 2: it must be an object"},
	{edit("success", `\u001b[31m`), `"end" must be "success" or "failure", but is "\x1b[31m"`},
	{edit(`"failure"}`, `"failure"},`), "line 8, column 3: this is not valid JSON"},
	{edit("é", "\xe9"), "line 5, column 42: the file is not UTF-8"},
	{tendFile + "{}", "line 10, column 1: more text follows"},
	{inUTF16(tendFile, binary.LittleEndian)[:31], "cut short"},
}

func TestMarshal(t *testing.T) {
	if got := string(tend().Marshal()); got != tendFile {
		t.Errorf("got\n%s\nwant\n%s", got, tendFile)
	}
}

func TestParseReadsFilesAsPeopleSaveThem(t *testing.T) {
	for name, text := range sameAsTend {
		if got, err := orchestrator.Parse([]byte(text)); err != nil || !reflect.DeepEqual(got, tend()) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestAwkwardNamesSurvive(t *testing.T) {
	want := &orchestrator.Orchestrator{Task: `"\`, Start: 1, Unproven: true, Nodes: []orchestrator.Node{
		{End: orchestrator.Failure},
		{Service: "</script>\n", Action: "\u2028\x00", Next: map[string]int{"": 0, "}": 1}},
	}}
	if got, err := orchestrator.Parse(want.Marshal()); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v from\n%s", got, err, want.Marshal())
	}
}

func TestParseNamesPlaceAndCause(t *testing.T) {
	for _, c := range broken {
		if _, err := orchestrator.Parse([]byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q for\n%s", err, c.want, c.text)
		}
	}
}

func TestParseRecognisesEveryTruncation(t *testing.T) {
	for size := 1; size < len(tendFile)-1; size++ {
		if _, err := orchestrator.Parse([]byte(tendFile[:size])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%d bytes: got %v", size, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range sameAsTend {
		f.Add([]byte(text))
	}
	for _, c := range broken {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		o, err := orchestrator.Parse(data)
		if err != nil {
			if len(err.Error()) > 2000 || strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Fatalf("the message is no short plain line: %q", err)
			}
			return
		}
		file := o.Marshal()
		if again, err := orchestrator.Parse(file); err != nil || !json.Valid(file) || !reflect.DeepEqual(again, o) {
			t.Fatalf("got %+v, %v from\n%s", again, err, file)
		}
	})
}

func BenchmarkMillionNodes(b *testing.B) {
	const size = 1_000_000
	o := &orchestrator.Orchestrator{Nodes: make([]orchestrator.Node, size)}
	for i := range o.Nodes {
		o.Nodes[i] = orchestrator.Node{Service: "press[3]", Action: "stamp", Next: map[string]int{"fresh": i, "used": (i + 1) % size}}
	}
	file := o.Marshal()
	b.Run("Marshal", func(b *testing.B) {
		for b.Loop() {
			o.Marshal()
		}
	})
	b.Run("Parse", func(b *testing.B) {
		for b.Loop() {
			if _, err := orchestrator.Parse(file); err != nil {
				b.Fatal(err)
			}
		}
	})
}
