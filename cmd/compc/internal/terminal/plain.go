package terminal

import "io"

// Plain returns a printer without colour, for text that goes to a file.
func Plain(w io.Writer) *Printer { return &Printer{out: w} }
