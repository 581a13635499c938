package server

import "example.com/compc/lsp/internal/wire"

func (s *server) editingRoutes(*wire.Router[state]) {}
