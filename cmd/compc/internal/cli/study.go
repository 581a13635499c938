package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"example.com/compc/cmd/compc/internal/terminal"
	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
)

var studyFormats = []string{"table", "csv", "json", "svg"}

// studyFlags say how the results of many solves are shown.
type studyFlags struct {
	Format string `placeholder:"table|csv|json|svg" help:"The form of the output (default: by the ending of OUT, or else a table)."`
	Output string `short:"o" default:"-" placeholder:"OUT" help:"The file to write, in place of standard output."`
	jsonFlag
}

// A study is results in each format.
type study struct {
	table func(*terminal.Printer)
	csv   func(io.Writer) error
	svg   func() []byte
	// report embeds the session's report.
	report any
}

// settleFormat fills in the format, and tells the session whether standard output takes a report.
func (f *studyFlags) settleFormat(s *session) error {
	ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(f.Output), "."))
	switch {
	case f.Format != "" && !slices.Contains(studyFormats, f.Format):
		return usagef("--format must be table, csv, json or svg, not %q", f.Format)
	case f.Format != "":
	case f.JSON && isStdout(f.Output):
		f.Format = "json"
	case slices.Contains(studyFormats, ending):
		f.Format = ending
	case f.JSON:
		f.Format = "json"
	default:
		f.Format = "table"
	}
	s.json = s.json || f.reportOnly()
	return nil
}

// reportOnly tells that the JSON report on standard output is the whole of the output.
func (f *studyFlags) reportOnly() bool { return f.Format == "json" && isStdout(f.Output) }

// warn tells of diagnostics, and keeps them for a report that goes to a file.
func (*studyFlags) warn(s *session, list ...diag.Diagnostic) {
	s.diagnose(list...)
	if !s.json {
		s.report.AddDiagnostics(list...)
	}
}

// checkOutput keeps a slip in the path from coming to light only after long work.
func (f *studyFlags) checkOutput(s *session, program *compiler.Program) error {
	if f.reportOnly() {
		return nil
	}
	if err := s.checkOutput(f.Output, program); err != nil {
		return err
	}
	if isFolder(f.Output) && !isStdout(f.Output) || !isFolder(filepath.Dir(f.Output)) {
		return fmt.Errorf("cannot write %s: it must be a file in a folder that exists", f.Output)
	}
	return nil
}

func (f *studyFlags) show(s *session, results study) error {
	var data bytes.Buffer
	var err error
	switch {
	case f.reportOnly():
		return s.reportInstead(results.report)
	case f.Format == "table" && isStdout(f.Output):
		results.table(s.out)
		return nil
	case f.Format == "table":
		results.table(terminal.Plain(&data))
	case f.Format == "json":
		err = compiler.WriteJSON(&data, results.report)
	case f.Format == "csv":
		err = results.csv(&data)
	default:
		data.Write(results.svg())
	}
	if err == nil {
		err = s.write(f.Output, data.Bytes())
	}
	if err != nil && !errors.Is(err, errReported) {
		// The report can still carry the results.
		s.complain(err)
	}
	return s.reportInstead(results.report)
}

// reportInstead ends a command whose report has fields of its own. Under --json it prints that in
// place of the session's.
func (s *session) reportInstead(report any) error {
	if !s.json {
		return nil
	}
	s.json = false
	return compiler.WriteJSON(s.out, report)
}

// reportWith returns the session's report, with tasks of another form.
func (s *session) reportWith(tasks any) any {
	return struct {
		*compiler.Report
		Tasks any `json:"tasks"`
	}{s.report, tasks}
}
