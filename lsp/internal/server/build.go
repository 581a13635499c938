package server

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"example.com/compc/compiler"
	"example.com/compc/compiler/atomicfile"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/model"
	"example.com/compc/lsp/internal/guard"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/results"
	"example.com/compc/lsp/internal/wire"
)

// buildCommand takes a document's URI and a task's name.
const buildCommand = "compc.build"

// maxNamePart bounds the bytes that a task adds to a file's name.
const maxNamePart = 80

type buildResult struct {
	Path string `json:"path,omitempty"`
	Text string `json:"text"`
}

func codeLenses(ctx context.Context, now state, params *protocol.CodeLensParams) ([]protocol.CodeLens, error) {
	view, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	lenses := []protocol.CodeLens{}
	for _, task := range view.Tasks {
		lenses = append(lenses, protocol.CodeLens{Range: view.Range(task.Span), Command: protocol.Command{
			Title: "Build orchestrator", Command: buildCommand,
			Arguments: []protocol.LSPAny{wire.JSON(view.Document().URI), wire.JSON(task.Name)},
		}})
	}
	return lenses, nil
}

func (s *server) executeCommand(ctx context.Context, now state, params *protocol.ExecuteCommandParams) (*buildResult, error) {
	if params.Command != buildCommand {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "there is no command %q", params.Command)
	}
	var document, name string
	if args := params.Arguments; len(args) != 2 || json.Unmarshal(args[0], &document) != nil || json.Unmarshal(args[1], &name) != nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s takes a document's URI and a task's name", buildCommand)
	}
	view, err := now.view(ctx, protocol.TextDocumentIdentifier{URI: uri.URI(document)})
	if err != nil {
		return nil, err
	}
	whole, err := now.Finish(ctx, view.Analysis)
	if err != nil {
		return nil, err
	}
	task, ok := whole.Task(name)
	if !ok {
		return nil, failure("nothing to build: there is no task %s that is free of errors", lang.Quote(name))
	}
	built, answer, err := s.build(ctx, now, task)
	if err != nil {
		return nil, err
	}
	content := built.Marshal()
	result := &buildResult{Text: string(content)}
	kind, message := protocol.MessageTypeInfo, "Built "+lang.Quote(name)
	if d := view.Document(); d.OnDisk {
		result.Path = outputPath(d.Path, name)
		if err := save(result.Path, content); err != nil {
			return nil, failure("%v", err)
		}
		message = "Wrote " + filepath.Base(result.Path)
	}
	if answer.OutOfBudget() {
		kind, message = protocol.MessageTypeWarning, message+", not proven optimal"
	}
	s.show(kind, strings.Join(append([]string{message + ": " + answer.Summary()}, answer.Remarks()...), "; "))
	if result.Path != "" && now.client.showDocument {
		// The file is written and the user told, whether or not the client shows it.
		s.spawn(func() {
			_ = s.call(protocol.MethodWindowShowDocument, &protocol.ShowDocumentParams{URI: uri.File(result.Path)}, nil)
		})
	}
	return result, nil
}

// failure returns an error that the client shows to the user.
func failure(format string, args ...any) error {
	return errors.New(markup.Message(fmt.Sprintf(format, args...)))
}

func (s *server) build(ctx context.Context, now state, task results.Task) (built *orchestrator.Orchestrator, answer *compiler.Answer, err error) {
	over := make(chan struct{})
	defer close(over)
	s.spawn(func() {
		select {
		case <-over:
		case <-time.After(progressInterval):
			defer s.beginProgress("Building", lang.Quote(task.Name)).end()
			<-over
		}
	})
	err = s.pool.Do(ctx, now.settings.Effort.Budget, task.Size(), func(ctx context.Context, memory int64) error {
		built, answer = compiler.Build(ctx, task.Task, compiler.Options{MaxMemory: memory, Gap: now.settings.Effort.Gap})
		return answer.Stopped
	})
	switch {
	case ctx.Err() != nil || errors.As(err, new(*guard.Panic)):
		return nil, nil, cmp.Or(ctx.Err(), err)
	case built != nil:
		return built, answer, nil
	case answer.Verdict == model.Impossible:
		return nil, nil, failure("nothing to build: no run of %s succeeds", lang.Quote(task.Name))
	default:
		return nil, nil, failure("no orchestrator for %s was found within the budget: %s", lang.Quote(task.Name), answer.Summary())
	}
}

// outputPath returns STEM.TASK.json beside the source. Whatever in the task's name could form a
// path or be refused by a file system is written as %XX, so that different names stay different.
func outputPath(source, task string) string {
	var escaped strings.Builder
	for _, r := range task {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_- ", r) {
			escaped.WriteRune(r)
			continue
		}
		for _, b := range []byte(string(r)) {
			fmt.Fprintf(&escaped, "%%%02X", b)
		}
	}
	part := escaped.String()
	if len(part) > maxNamePart {
		sum := sha256.Sum256([]byte(task))
		part = fmt.Sprintf("%s~%x", strings.ToValidUTF8(part[:maxNamePart], ""), sum[:6])
	}
	return strings.TrimSuffix(source, filepath.Ext(source)) + "." + part + ".json"
}

// save writes an orchestrator, unless that would destroy anything but an earlier one.
func save(path string, content []byte) error {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return atomicfile.Write(path, content)
	} else if err != nil {
		return err
	}
	if info.Mode().IsRegular() {
		old, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		if _, err := orchestrator.Parse(old); err == nil {
			return atomicfile.Write(path, content)
		}
	}
	return fmt.Errorf("%s is not an orchestrator's file, and was left as it is; move it away and build again", path)
}
