package terminal

import (
	"sync"
	"sync/atomic"
	"time"
)

const (
	// Quick work shows nothing.
	progressDelay   = time.Second
	progressRefresh = 125 * time.Millisecond
	eraseLine       = "\r\x1b[K"
)

// A Progress is a line that is rewritten while work goes on. It appears after a second, and only on
// a terminal. Nothing else may write to the terminal until it is stopped.
type Progress struct {
	text    atomic.Pointer[string]
	stop    chan struct{}
	drawing sync.WaitGroup
}

// Progress starts a line of progress with the given text. The caller must stop it.
func (p *Printer) Progress(text string) *Progress {
	progress := &Progress{stop: make(chan struct{})}
	progress.Set(text)
	if p.Interactive() {
		progress.drawing.Go(func() { progress.draw(p) })
	}
	return progress
}

// Set changes the text. Any goroutine may call it.
func (g *Progress) Set(text string) { g.text.Store(&text) }

// Stop erases the line.
func (g *Progress) Stop() {
	close(g.stop)
	g.drawing.Wait()
}

func (g *Progress) draw(p *Printer) {
	spinner := []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")
	start, wait := time.Now(), progressDelay
	for frame := 0; ; frame++ {
		select {
		case <-g.stop:
			if frame > 0 {
				p.Printf(eraseLine)
			}
			return
		case <-time.After(wait):
		}
		wait = progressRefresh
		line := time.Since(start).Truncate(time.Second).String() + " " + Safe(*g.text.Load())
		// A line that wrapped could not be erased.
		line = keepStart(line, max(1, p.width()-3))
		p.Printf("%s%s %s", eraseLine, p.Paint(Info, string(spinner[frame%len(spinner)])), line)
	}
}
