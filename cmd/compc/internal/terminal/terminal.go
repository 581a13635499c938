// Package terminal writes for people: colour where it is wanted, diagnostics with their source
// lines, and a line of progress.
package terminal

import (
	"fmt"
	"io"
	"os"

	"github.com/fatih/color"
	"github.com/mattn/go-colorable"
	"golang.org/x/term"

	"example.com/compc/lang/source"
)

// A Style is how a piece of text looks where there is colour.
type Style []color.Attribute

// The styles.
var (
	Strong  = Style{color.Bold}
	Faint   = Style{color.Faint}
	Good    = Style{color.Bold, color.FgGreen}
	Caution = Style{color.Bold, color.FgYellow}
	Bad     = Style{color.Bold, color.FgRed}
	Info    = Style{color.Bold, color.FgCyan}
)

// A Printer writes to one stream. After a failed write it writes nothing more, so callers need
// only check Err at the end.
type Printer struct {
	out     io.Writer
	colored bool
	// width returns the number of columns. It is nil unless out is a terminal.
	width func() int
	err   error
}

// New returns a printer that uses colour if the file is a terminal and NO_COLOR is not set.
func New(file *os.File) *Printer {
	descriptor := int(file.Fd())
	if !term.IsTerminal(descriptor) || os.Getenv("TERM") == "dumb" {
		return &Printer{out: file}
	}
	return &Printer{
		out:     colorable.NewColorable(file),
		colored: os.Getenv("NO_COLOR") == "",
		width: func() int {
			if width, _, err := term.GetSize(descriptor); err == nil && width > 0 {
				return width
			}
			return 80
		},
	}
}

// Interactive reports whether the printer writes to a terminal.
func (p *Printer) Interactive() bool { return p.width != nil }

// Write implements io.Writer.
func (p *Printer) Write(data []byte) (n int, err error) {
	if p.err == nil {
		n, p.err = p.out.Write(data)
	}
	return n, p.err
}

// Err returns the error of the first write that failed.
func (p *Printer) Err() error { return p.err }

// Printf writes formatted text. Pass whatever a user wrote through [Safe] or [Printer.Paint].
func (p *Printer) Printf(format string, args ...any) {
	_, _ = fmt.Fprintf(p, format, args...) // Err keeps the error.
}

// Paint returns text, made safe, in a style.
func (p *Printer) Paint(style Style, text string) string {
	if !p.colored {
		return Safe(text)
	}
	paint := color.New(style...)
	paint.EnableColor()
	return paint.Sprint(Safe(text))
}

// Safe spells out the characters that could move the cursor, restyle or reorder text.
func Safe(text string) string { return source.Visible(text) }
