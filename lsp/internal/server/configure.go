package server

import (
	"os"
	"runtime/debug"

	"go.lsp.dev/protocol"

	"example.com/compc/lsp/internal/settings"
)

// headroom is the memory for documents and garbage, on top of the solver's budget.
const headroom = 256 << 20

// configure lays the given settings over the initial ones. The caller holds the lock.
func (s *server) configure(now *state, given settings.Given) {
	chosen, err := s.initial.With(given)
	now.settings = chosen
	if err != nil {
		s.spawn(func() { s.show(protocol.MessageTypeWarning, err.Error()) })
	}
	s.revision++
	s.cache.SetEffort(now.settings.Effort)
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(now.settings.Effort.Memory + headroom)
	}
}

func (s *server) didChangeConfiguration(params *protocol.DidChangeConfigurationParams) error {
	if given, ok := settings.Read(params.Settings); ok {
		s.update(func(now *state) { s.configure(now, given) })
	} else {
		s.pullSettings()
	}
	return nil
}

// pullSettings asks the client for the settings, and takes them unless newer ones come first.
func (s *server) pullSettings() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.state.client.configuration {
		return
	}
	s.revision++
	asked := s.revision
	s.spawn(func() {
		var answers []protocol.LSPAny
		params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(settings.Section)}}}
		if s.call(protocol.MethodWorkspaceConfiguration, params, &answers) != nil || len(answers) == 0 {
			return
		}
		given, _ := settings.Read(answers[0])
		s.update(func(now *state) {
			if s.revision == asked {
				s.configure(now, given)
			}
		})
	})
}
