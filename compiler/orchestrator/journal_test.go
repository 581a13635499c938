package orchestrator_test

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	"example.com/compc/compiler/orchestrator"
)

const eventful = `{"format": "comp-journal", "version": 2, "task": "call", "orchestrator": "sha256:0"}
{"step": 1, "service": "radio", "action": "dial", "state": "busy"}
{"withdraw": "radio"}
{"found": "phone", "state": "ready(battery=3)"}
{"set": {"price": "2", "risk\u009b": "8%"}}
{"step": 2, "service": "phone", "action": "dial", "state": "linked", "plan": "sha256:1"}
{"restore": "radio"}
`

// appendTo opens a journal with the given content, adds entries, and returns what it then holds.
func appendTo(t *testing.T, content string, entries ...orchestrator.Entry) string {
	t.Helper()
	path := journalWith(t, []byte(content))
	journal, err := orchestrator.OpenJournal(path)
	if err != nil {
		t.Fatal(err)
	}
	_, err = journal.Begin(dialler())
	for _, entry := range entries {
		err = errors.Join(err, journal.Append(entry))
	}
	after, unread := os.ReadFile(path)
	if err := errors.Join(err, unread, journal.Close()); err != nil {
		t.Fatal(err)
	}
	return string(after)
}

func TestJournalGetsVersion2WithItsFirstEvent(t *testing.T) {
	history, err := orchestrator.ParseJournal([]byte(eventful))
	if err != nil {
		t.Fatal(err)
	}
	header, _, _ := strings.Cut(strings.Replace(eventful, `"version": 2`, `"version": 1`, 1), "\n")
	if got := appendTo(t, header, history.Entries[0]); !strings.HasPrefix(got, header+"\n{") {
		t.Errorf("with a step alone it holds\n%s", got)
	}
	if got := appendTo(t, header, history.Entries...); got != eventful {
		t.Errorf("it holds\n%s", got)
	}
}

func TestParseEvent(t *testing.T) {
	for text, want := range map[string]any{
		`{"withdraw": "a", "why": {"restore": 1}}`: &orchestrator.Event{Withdraw: "a"},
		` {"state": "s", "found": "a"}`:            &orchestrator.Event{Found: "a", State: "s"},
		`{"set": {"a": -1e3, "b": "5%"}}`:          &orchestrator.Event{Set: map[string]string{"a": "-1e3", "b": "5%"}},
		`{"state": 3}`:                             (*orchestrator.Event)(nil),
		`["withdraw"]`:                             (*orchestrator.Event)(nil),
		`{"withdraw": "a"`:                         (*orchestrator.Event)(nil),
		`{"withdraw": ""}`:                         "must be a name",
		`{"restore": ["a"]}`:                       "but is a list",
		`{"withdraw": "a", "withdraw": "b"}`:       "more than once",
		`{"withdraw": "a", "restore": "b"}`:        "an event has one of",
		`{"withdraw": "a", "state": "s"}`:          "an event has one of",
		`{"found": "a"}`:                           "an event has one of",
		`{"set": {}}`:                              "takes constants",
		`{"set": {"a": null}}`:                     "takes constants",
		`{"set": {"a": 1, "a": 2}}`:                "twice",
	} {
		got, err := orchestrator.ParseEvent([]byte(text))
		message, wantsError := want.(string)
		if wantsError != (err != nil) || wantsError && !strings.Contains(err.Error(), message) || !wantsError && !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v and %v, want %+v", text, got, err, want)
		}
	}
}

// A journal is either refused and left as it is, or keeps its entries and takes one more.
func FuzzJournal(f *testing.F) {
	for _, text := range []string{
		"", eventful, eventful[:30], eventful[:200], "\uFEFF" + strings.ReplaceAll(eventful, "\n", "\r\n"),
		`{"VERSION":1,"version":null,"format":"comp-journal"}` + "\n\n",
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		before, err := orchestrator.ParseJournal(data)
		if err != nil && (len(err.Error()) > 2000 || strings.ContainsAny(err.Error(), "\n\x1b")) {
			t.Fatalf("the message is no short plain line: %q", err)
		}
		path := journalWith(t, data)
		run, refused := orchestrator.OpenRun(dialler(), path)
		if refused == nil {
			_ = run.Close() // Nothing was written since the last sync.
		} else if after, _ := os.ReadFile(path); !bytes.Equal(after, data) {
			t.Fatalf("refusing it (%v) left %q", refused, after)
		}
		if err != nil || len(data) > 0 && data[0] >= 0xFE {
			return
		}
		added := orchestrator.Entry{Event: &orchestrator.Event{Withdraw: "radio"}}
		text := appendTo(t, string(data), added)
		after, err := orchestrator.ParseJournal([]byte(text))
		if err != nil {
			t.Fatalf("%v in %q", err, text)
		}
		added.Line = strings.Count(text, "\n")
		if !reflect.DeepEqual(after.Entries, append(before.Entries, added)) {
			t.Fatalf("its entries changed in %q", text)
		}
	})
}
