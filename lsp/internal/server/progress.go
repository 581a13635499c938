package server

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/dustin/go-humanize"
	"go.lsp.dev/protocol"

	"example.com/compc/lang"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/results"
	"example.com/compc/lsp/internal/wire"
)

// progressInterval is how long work goes on before it is shown, and between reports.
const progressInterval = 300 * time.Millisecond

// A progress is an indicator in the client. The nil one shows nothing.
type progress struct {
	conn  *wire.Conn
	token protocol.ProgressToken
}

// beginProgress returns nil if the client shows no indicator.
func (s *server) beginProgress(title, message string) *progress {
	p := &progress{s.conn, protocol.String(fmt.Sprint("compc-", s.indicators.Add(1)))}
	if !s.current().client.progress ||
		s.call(protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: p.token}, nil) != nil {
		return nil
	}
	p.send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: title, Message: new(markup.Message(message))})
	return p
}

func (p *progress) report(message string) {
	p.send(&protocol.WorkDoneProgressReport{Kind: "report", Message: new(markup.Message(message))})
}

func (p *progress) end() { p.send(&protocol.WorkDoneProgressEnd{Kind: "end"}) }

func (p *progress) send(value any) {
	if p != nil {
		p.conn.Tell(protocol.MethodProgress, &protocol.ProgressParams{Token: p.token, Value: wire.JSON(value)})
	}
}

// reportProgress shows one indicator for all background solving, while any of it is long.
func (s *server) reportProgress() {
	for {
		answered := s.cache.Changed.Next()
		if message := s.describeWork(); message != "" {
			p := s.beginProgress("Solving", message)
			for s.pause() && len(s.cache.Running()) > 0 {
				message = cmp.Or(s.describeWork(), message)
				p.report(message)
			}
			p.end()
		}
		select {
		case <-answered:
			s.pause()
		case <-s.ctx.Done():
			return
		}
	}
}

// pause reports whether the server is still at work after it.
func (s *server) pause() bool {
	select {
	case <-time.After(progressInterval):
		return true
	case <-s.ctx.Done():
		return false
	}
}

// describeWork names the task that has got furthest, or nothing if none has run for long.
func (s *server) describeWork() string {
	running := s.cache.Running()
	if len(running) == 0 {
		return ""
	}
	states := func(task results.Task) int { return s.cache.Status(task).Progress.States }
	task := slices.MaxFunc(running, func(a, b results.Task) int { return cmp.Compare(states(a), states(b)) })
	p := s.cache.Status(task).Progress
	if p.Proven == nil {
		return ""
	}
	message := fmt.Sprintf("%s: %s, %s states", lang.Quote(task.Name), p.Phase, humanize.Comma(int64(p.States)))
	if len(running) > 1 {
		message += fmt.Sprintf(" (and %d more)", len(running)-1)
	}
	return message
}
