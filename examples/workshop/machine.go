package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"sync"
	"time"
)

type reply struct {
	State string `json:"state"`
}

// A machine stands in for real equipment. It knows nothing of the task or the orchestrator.
type machine struct {
	mutex sync.Mutex
	state string
	// moves maps a state and an action to the next state.
	moves map[[2]string]string
	// worn makes the next job end in a breakdown.
	worn bool
}

var machines = map[string]*machine{
	"lathe": {state: "idle", worn: true, moves: map[[2]string]string{
		{"idle", "turn"}:      "holding",
		{"holding", "unload"}: "idle",
		{"broken", "repair"}:  "idle",
	}},
	"painter": {state: "ready", moves: map[[2]string]string{{"ready", "paint"}: "ready"}},
	"brush":   {state: "ready", moves: map[[2]string]string{{"ready", "paint"}: "ready"}},
}

func (m *machine) act(w http.ResponseWriter, r *http.Request) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	next, ok := m.moves[[2]string{m.state, r.PathValue("action")}]
	if !ok {
		http.Error(w, "that action is not on offer", http.StatusConflict)
		return
	}
	if m.worn {
		next, m.worn = "broken", false
	}
	m.state = next
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(reply{next}) // A caller that has left needs no answer.
}

// serve offers a machine on a free port until standard input closes, so it never outlives the
// process that started it.
func serve(name string) error {
	m, ok := machines[name]
	if !ok {
		return fmt.Errorf("there is no machine %q", name)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	routes := http.NewServeMux()
	routes.HandleFunc("POST /actions/{action}", m.act)
	server := &http.Server{Handler: routes, ReadHeaderTimeout: 10 * time.Second}
	ended := make(chan error, 2)
	go func() { ended <- server.Serve(listener) }()
	go func() {
		_, err := io.Copy(io.Discard, os.Stdin)
		ended <- err
	}()
	fmt.Printf("http://%s\n", listener.Addr())
	return <-ended
}
