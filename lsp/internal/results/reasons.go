package results

import (
	"context"
	"slices"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/meaning"
	"example.com/compc/solver"
)

// The most steps of a story that are kept, and the most places of each kind.
const (
	maxStorySteps = 10
	maxPlaces     = 20
)

// Reasons tell why a task is not realizable.
type Reasons struct {
	// Reason is a sentence, and Story may be nil. Its steps have no locations.
	Reason string
	Story  *compiler.Run
	// Conflict and Blame are cut short. A last note with no span then says so.
	Conflict, Blame []diag.Note
}

// Notes returns all the reasons that have a place, after the sentence. The reasons may be nil.
func (r *Reasons) Notes() []diag.Note {
	if r == nil {
		return nil
	}
	return slices.Concat([]diag.Note{{Message: r.Reason}}, r.Conflict, r.Blame)
}

// keptReasons hold for any task with the same key, wherever its parts have moved.
type keptReasons struct {
	reason          string
	story           *compiler.Run
	conflict, blame keptNotes
}

// keptNotes are the first few of a total.
type keptNotes struct {
	messages []string
	places   []meaning.Place
	total    int
}

// Explainable reports whether the task is proven not to be realizable, within the budget.
func (s Status) Explainable() bool {
	return s.Answer != nil && !s.Answer.OutOfBudget() && s.Answer.Verdict != model.Realizable
}

// Reasons returns a wanted task's reasons, at their places in that task, and starts the work on them
// if need be. They are nil if the work is not done, or a budget stopped it before it found any.
func (c *Cache) Reasons(task Task) (found *Reasons, done bool) {
	c.mu.Lock()
	j := c.ensure(c.entries[task.Key], reasons, task)
	kept, done := j.reasons, j.done
	c.mu.Unlock()
	if kept == nil {
		return nil, done
	}
	return kept.locate(task), true
}

func findReasons(ctx context.Context, task Task, options compiler.Options) (finding, error) {
	options.Progress = nil // Nothing shows it.
	whole, _, err := compiler.Explain(ctx, task.Task, options)
	if err != nil {
		panic(err) // A fault in compc, which is logged like any other.
	}
	if whole.Unfinished == compiler.StoppedByMemory {
		err = solver.ErrMemory
	} else if whole.Unfinished != "" {
		err = ctx.Err()
	}
	if whole.Reason == "" {
		return finding{}, err
	}
	e := whole.Brief(maxStorySteps)
	for i := 0; e.Story != nil && i < len(e.Story.Steps); i++ {
		e.Story.Steps[i].Location = compiler.Location{}
	}
	return finding{reasons: &keptReasons{e.Reason, e.Story, keep(task, e.Conflict), keep(task, e.Blame)}}, err
}

func keep(task Task, remarks []compiler.Remark) keptNotes {
	kept := keptNotes{total: len(remarks)}
	var spans []source.Span
	for _, remark := range remarks[:min(maxPlaces, len(remarks))] {
		kept.messages = append(kept.messages, remark.Message)
		spans = append(spans, remark.Span)
	}
	kept.places = task.Places(spans)
	return kept
}

func (k *keptReasons) locate(task Task) *Reasons {
	conflict := k.conflict.locate(task)
	slices.SortStableFunc(conflict, func(a, b diag.Note) int { return a.Span.Start - b.Span.Start })
	return &Reasons{
		Reason: k.reason, Story: k.story,
		Conflict: noteRest(conflict, k.conflict.total, "more requirement"),
		Blame:    noteRest(k.blame.locate(task), k.blame.total, "more place"),
	}
}

func (k keptNotes) locate(task Task) []diag.Note {
	var notes []diag.Note
	for i, message := range k.messages {
		notes = append(notes, diag.Note{Message: message, Span: task.SpanAt(k.places[i])})
	}
	return notes
}

func noteRest(notes []diag.Note, total int, noun string) []diag.Note {
	if total == len(notes) {
		return notes
	}
	return append(notes, diag.Note{Message: "compc explain --all lists " + english.Plural(total-len(notes), noun, "") + "."})
}
