package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/compc/compiler/orchestrator"
)

// A child is compc run, seen from the program that carries out its requests.
type child struct {
	*exec.Cmd
	in    io.WriteCloser
	out   io.ReadCloser
	lines *bufio.Scanner
	log   strings.Builder
}

type protocolLine struct {
	Service, End string
}

// startRun runs a task of twelve jobs, which any of three like machines can do.
func startRun(t *testing.T, folder string) *child {
	t.Helper()
	writeFile(t, filepath.Join(folder, "jobs.comp"), []byte(`
		service m[3] { initial final state idle { work -> idle } }
		task jobs { require exactly(12, work) }`))
	c := &child{Cmd: exec.CommandContext(t.Context(), "compc", "run", "jobs.comp", "--journal", "journal")}
	c.Dir, c.Stderr = folder, &c.log
	c.in, _ = c.StdinPipe()
	c.out, _ = c.StdoutPipe()
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	c.lines = bufio.NewScanner(c.out)
	return c
}

// next returns nothing at the end of the output.
func (c *child) next() (line protocolLine) {
	if c.lines.Scan() {
		_ = json.Unmarshal(c.lines.Bytes(), &line) // A line that a kill cut short is none.
	}
	return line
}

// TestEventsSurviveBeingKilled kills the command just after each event or reply. Whatever it has
// acted on must be in the journal, and a machine that is withdrawn there is never asked.
func TestEventsSurviveBeingKilled(t *testing.T) {
	folder, random := t.TempDir(), rand.New(rand.NewPCG(2, 2))
	var entries []orchestrator.Entry
	withdrawn, events := "", 0
	for {
		c := startRun(t, folder)
		request := c.next()
		if request.End == orchestrator.Success {
			_ = c.Wait()
			break
		}
		if request.Service == "" || request.Service == withdrawn {
			t.Fatalf("with %q withdrawn, it printed %q", withdrawn, c.lines.Text())
		}
		sent := `{"state": "idle"}`
		switch {
		case len(entries)%2 == 1:
		case withdrawn == "":
			sent = fmt.Sprintf(`{"withdraw": %q}`, request.Service)
		default:
			sent = fmt.Sprintf(`{"restore": %q}`, withdrawn)
		}
		_, _ = fmt.Fprintln(c.in, sent) // If it has died, the next start tells.
		actedOn := random.IntN(2) == 0 && c.lines.Scan()
		time.Sleep(time.Duration(random.IntN(300)) * time.Microsecond)
		_ = c.Process.Kill()
		actedOn = c.lines.Scan() || actedOn
		_ = c.Wait()

		history, err := orchestrator.ParseJournal(readFile(t, filepath.Join(folder, "journal")))
		if err != nil {
			t.Fatal(err)
		}
		if added := len(history.Entries) - len(entries); added != 1 && (added != 0 || actedOn) {
			t.Fatalf("after %s, which it acted on (%t), the journal has %d more entries", sent, actedOn, added)
		}
		for _, entry := range history.Entries[len(entries):] {
			if entry.Event != nil {
				withdrawn, events = entry.Event.Withdraw, events+1
			}
		}
		entries = history.Entries
	}
	if events != 12 || len(entries) != 24 {
		t.Errorf("the journal has %d events among %d entries", events, len(entries))
	}
}

func TestRunNamesItsOpenRequestWhenItIsStopped(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	for want, stop := range map[string]func(*child) error{
		"interrupted. Request 1, m[1].work, is unanswered": func(c *child) error { return c.Process.Signal(os.Interrupt) },
		"standard output was closed. Request 2, m[1].work, is unanswered": func(c *child) error {
			_ = c.out.Close() // The write that follows shows whether it is.
			_, err := fmt.Fprintln(c.in, `{"state": "idle"}`)
			return err
		},
	} {
		c := startRun(t, t.TempDir())
		c.next()
		if err := stop(c); err != nil {
			t.Fatal(err)
		}
		if err := c.Wait(); c.ProcessState.ExitCode() != 1 || !strings.Contains(c.log.String(), want) {
			t.Errorf("it ended with %v and %q, want %q", err, &c.log, want)
		}
	}
}
