package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"example.com/compc/compiler/orchestrator"
)

// TestRunSurvivesBeingKilled kills the command again and again, just after a reply. Each time it
// must go on with that request or the next, and say that it is unanswered.
func TestRunSurvivesBeingKilled(t *testing.T) {
	const steps = 40
	o := &orchestrator.Orchestrator{Task: "count"}
	for i := range steps {
		o.Nodes = append(o.Nodes, orchestrator.Node{Service: "s", Action: fmt.Sprint(i), Next: map[string]int{"ok": i + 1}})
	}
	o.Nodes = append(o.Nodes, orchestrator.Node{End: orchestrator.Success})
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "o.json"), o.Marshal(), 0o600); err != nil {
		t.Fatal(err)
	}
	random, last := rand.New(rand.NewPCG(1, 1)), -1
	for life := 0; last < steps; life++ {
		command := exec.CommandContext(t.Context(), "compc", "run", "o.json", "--journal", "journal")
		command.Dir = folder
		in, _ := command.StdinPipe()
		out, _ := command.StdoutPipe()
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		lines := bufio.NewScanner(out)
		for i := 0; i < 3 && last < steps; i++ {
			line := struct {
				Action     int `json:",string"`
				Unanswered bool
			}{Action: steps}
			if !lines.Scan() || json.Unmarshal(lines.Bytes(), &line) != nil {
				t.Fatalf("after step %d it printed %q", last, lines.Text())
			}
			resumed := life > 0 && i == 0
			if line.Action != last+1 && (!resumed || line.Action != last) || line.Unanswered != (resumed && line.Action < steps) {
				t.Fatalf("after step %d it printed %s", last, lines.Text())
			}
			last = line.Action
			_, _ = fmt.Fprintln(in, `{"state": "ok"}`) // The run may have ended.
		}
		time.Sleep(time.Duration(random.IntN(300)) * time.Microsecond)
		_ = command.Process.Kill()
		_ = command.Wait()
	}
}
