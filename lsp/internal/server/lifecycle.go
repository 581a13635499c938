package server

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/position"
	"example.com/compc/lsp/internal/settings"
	"example.com/compc/lsp/internal/wire"
	"example.com/compc/lsp/internal/workspace"
)

type initializeParams struct {
	RootURI               uri.URI                    `json:"rootUri"`
	WorkspaceFolders      []protocol.WorkspaceFolder `json:"workspaceFolders"`
	Capabilities          protocol.LSPAny            `json:"capabilities"`
	InitializationOptions protocol.LSPAny            `json:"initializationOptions"`
}

func (s *server) initialize(params *initializeParams) (*protocol.InitializeResult, error) {
	offered := readCapabilities(params.Capabilities)
	encoding := position.Choose(offered.encodings())
	folders := params.WorkspaceFolders
	if len(folders) == 0 {
		folders = []protocol.WorkspaceFolder{{URI: params.RootURI}}
	}
	given, _ := settings.Read(params.InitializationOptions)
	s.update(func(now *state) {
		now.phase, now.client = serving, offered.client()
		now.Snapshot = workspace.Snapshot{Encoding: encoding}.WithFolders(folders, nil)
		s.initial = settings.Default
		s.configure(now, given)
		s.initial = now.settings
	})
	return &protocol.InitializeResult{
		ServerInfo:   protocol.ServerInfo{Name: "compc", Version: protocol.NewOptional(s.version)},
		Capabilities: serverCapabilities(encoding, offered.client()),
	}, nil
}

func serverCapabilities(encoding position.Encoding, c client) protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	offered := protocol.ServerCapabilities{
		PositionEncoding: protocol.PositionEncodingKind(encoding),
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
		},
		InlayHintProvider:          yes,
		CodeLensProvider:           &protocol.CodeLensOptions{ResolveProvider: new(false)},
		ExecuteCommandProvider:     protocol.ExecuteCommandOptions{Commands: []string{buildCommand}},
		CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{`"`, "/", "."}},
		SignatureHelpProvider:      &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}},
		HoverProvider:              yes,
		DefinitionProvider:         yes,
		ReferencesProvider:         yes,
		DocumentHighlightProvider:  yes,
		RenameProvider:             yes,
		DocumentSymbolProvider:     yes,
		WorkspaceSymbolProvider:    yes,
		SemanticTokensProvider:     &protocol.SemanticTokensOptions{Legend: feature.Legend, Full: yes, Range: yes},
		FoldingRangeProvider:       yes,
		DocumentFormattingProvider: yes,
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
	}
	// The protocol allows these options only for a client that has declared its support.
	if c.QuickFixes {
		offered.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}}
	}
	if c.prepareRename {
		offered.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	return offered
}

func (s *server) initialized(*wire.None) error {
	s.started.Do(func() {
		c := s.current().client
		s.pullSettings()
		s.spawn(func() { s.register(c) })
		s.startRefresher(c.refreshHints, protocol.MethodWorkspaceInlayHintRefresh, s.staleHints)
		s.startRefresher(c.refreshTokens, protocol.MethodWorkspaceSemanticTokensRefresh, s.staleTokens)
		s.startRefresher(c.refreshLenses, protocol.MethodWorkspaceCodeLensRefresh, s.staleLenses)
		if c.progress {
			s.spawn(s.reportProgress)
		}
	})
	return nil
}

// register asks to be told of changes to files and settings.
func (s *server) register(c client) {
	var list []protocol.Registration
	add := func(method string, options any) {
		list = append(list, protocol.Registration{ID: method, Method: method, RegisterOptions: wire.JSON(options)})
	}
	if c.watchers {
		var watchers []protocol.FileSystemWatcher
		for _, extension := range append([]string{workspace.Extension}, workspace.TableExtensions...) {
			watchers = append(watchers, protocol.FileSystemWatcher{GlobPattern: protocol.Pattern("**/*" + extension)})
		}
		add(protocol.MethodWorkspaceDidChangeWatchedFiles, &protocol.DidChangeWatchedFilesRegistrationOptions{
			Watchers: watchers,
		})
	}
	if c.registersSettings {
		add(protocol.MethodWorkspaceDidChangeConfiguration, map[string]string{"section": settings.Section})
	}
	if len(list) > 0 {
		// A refusal costs little, since imports are polled as well.
		_ = s.call(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: list}, nil)
	}
}

func (s *server) shutdown(*wire.None) (any, error) {
	s.update(func(now *state) { now.phase = shutDown })
	s.stopWork()
	return nil, nil
}

func (s *server) exit(*wire.None) error {
	s.stop(errNoShutdown)
	return nil
}
