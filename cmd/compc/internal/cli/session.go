package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
)

// The exit statuses.
const (
	exitAnswered = 0
	exitFailed   = 1
	exitUsage    = 2
	exitBudget   = 3
)

// maxShown bounds the diagnostics printed at once. The JSON report has them all.
const maxShown = 100

// errReported ends a command whose failure has been told and counted already.
var errReported = errors.New("reported")

// A usageError is a fault in the command line, and not in any file.
type usageError struct{ error }

// A placedError is a fault that has a place in a file.
type placedError struct{ diag.Diagnostic }

func (e placedError) Error() string { return e.Message }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// A session is one run of the program.
type session struct {
	// out takes results, and log takes what is for people alone.
	out, log *terminal.Printer
	started  time.Time
	// interrupt ends at a signal that is caught, and ctx also at --timeout.
	interrupt, ctx context.Context
	cancel         context.CancelFunc
	// command is empty until one is recognised.
	command string
	// json tells that standard output takes the report, at the end, and nothing else.
	json      bool
	report    *compiler.Report
	status    int
	readStdin bool
	// journal is the path after --after, which no output may replace.
	journal string
	// stdinName, if set, is the file whose text is on standard input.
	stdinName string
}

func newSession() *session {
	return &session{
		out: terminal.New(os.Stdout), log: terminal.New(os.Stderr), report: compiler.NewReport(),
		started: time.Now(), interrupt: context.Background(), ctx: context.Background(), cancel: func() {},
	}
}

// fail raises the exit status. Wrong usage outranks a failure, which outranks a spent budget.
func (s *session) fail(status int) {
	order := []int{exitAnswered, exitBudget, exitFailed, exitUsage}
	if slices.Index(order, status) > slices.Index(order, s.status) {
		s.status = status
	}
}

// diagnose prints diagnostics, or adds them to the report, and counts errors as a failure.
func (s *session) diagnose(list ...diag.Diagnostic) {
	if diag.HasErrors(list) {
		s.fail(exitFailed)
	}
	if s.json {
		s.report.AddDiagnostics(list...)
		return
	}
	list = foldWarnings(list)
	hidden := len(list) - maxShown
	if hidden > 0 {
		// A flood of warnings must not hide the errors.
		rank := map[diag.Severity]int{diag.Error: 0, diag.Warning: 1, diag.Hint: 2}
		list = slices.SortedStableFunc(slices.Values(list), func(a, b diag.Diagnostic) int {
			return cmp.Compare(rank[a.Severity], rank[b.Severity])
		})[:maxShown]
	}
	for _, d := range list {
		s.log.Diagnostic(d)
	}
	if hidden > 0 {
		s.notef("%s not shown; check --json lists them all", english.Plural(hidden, "more diagnostic", ""))
	}
}

// notef tells people something that is not a result. It is silent under --json.
func (s *session) notef(format string, args ...any) {
	if !s.json {
		s.log.Printf("%s\n", terminal.Safe(fmt.Sprintf(format, args...)))
	}
}

// complain reports an error that ends a piece of work.
func (s *session) complain(err error) {
	if placed, ok := errors.AsType[placedError](err); ok {
		s.diagnose(placed.Diagnostic)
		return
	}
	s.log.Printf("compc: %s %s\n", s.log.Paint(terminal.Bad, "error:"), terminal.Safe(err.Error()))
	code, status := "failed", exitFailed
	if errors.As(err, new(usageError)) {
		code, status = "usage", exitUsage
		s.log.Printf("Run '%s --help' for the usage.\n", strings.TrimSpace("compc "+s.command))
	}
	s.report.AddDiagnostics(diag.Diagnostic{Severity: diag.Error, Code: code, Message: err.Error()})
	s.fail(status)
}

// finish reports the command's error, writes the report, and returns the exit status.
func (s *session) finish(err error) int {
	s.cancel()
	if err != nil && !errors.Is(err, errReported) && !errors.Is(err, s.out.Err()) {
		s.complain(err)
	}
	var unwritten error
	if s.json {
		unwritten = s.report.Write(s.out)
	}
	switch err := cmp.Or(s.out.Err(), unwritten); {
	case err == nil:
	case isClosedPipe(err):
		// The reader has seen all that it wants, as with "| head".
		s.fail(exitFailed)
	default:
		s.complain(fmt.Errorf("cannot write to standard output: %w", cmp.Or(errors.Unwrap(err), err)))
	}
	return s.status
}
