package results

import (
	"context"
	"slices"

	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
	"example.com/compc/lsp/internal/meaning"
	"example.com/compc/solver"
)

// How much of an explanation is kept: steps of a story, places of each kind, and lines of each
// section of the summary.
const (
	maxStorySteps  = 10
	maxPlaces      = 20
	maxSummaryRows = 5
)

// An Explanation sums a task's plan up, and tells why it is no better. Any part may be missing.
type Explanation struct {
	Summary []compiler.Section
	// Answer is the one that was explained. Its remarks tell whether worth accepts an avoidable risk.
	Answer *compiler.Answer
	// Reason is a sentence. The steps of Story and Unmet have no locations.
	Reason string
	// Story shows the Reason, and Unmet is a run that gives up with a requirement half done.
	Story, Unmet *compiler.Run
	// Conflict and Blame are cut short. A last remark with no span then says so.
	Conflict, Blame []Remark
}

// A Remark is a sentence about a place.
type Remark struct {
	diag.Note
	// Binding gives the values of the loop names around it, as in "i = 3".
	Binding string
}

// Notes returns the reason, and then all that has a place. The explanation may be nil.
func (e *Explanation) Notes() []diag.Note {
	if e == nil || e.Reason == "" {
		return nil
	}
	notes := []diag.Note{{Message: e.Reason}}
	for _, remark := range slices.Concat(e.Conflict, e.Blame) {
		notes = append(notes, remark.Note)
	}
	return notes
}

// A keptExplanation holds for any task with the same key, wherever its parts have moved.
type keptExplanation struct {
	placeless       Explanation
	conflict, blame keptRemarks
}

// keptRemarks are the first few of a total.
type keptRemarks struct {
	remarks []Remark
	places  []meaning.Place
	total   int
}

// Explainable reports whether the work ended within the budget.
func (s Status) Explainable() bool { return s.Answer != nil && !s.Answer.OutOfBudget() }

// Explanation returns a wanted task's explanation, at its places in that task, and starts the work on
// it if need be. It is nil until that work is done, and after a fault.
func (c *Cache) Explanation(task Task) (found *Explanation, done bool) {
	c.mu.Lock()
	j := c.ensure(c.entries[task.Key], explanation, task)
	kept, done := j.explanation, j.done
	c.mu.Unlock()
	if kept == nil {
		return nil, done
	}
	e := kept.placeless
	conflict := kept.conflict.locate(task)
	slices.SortStableFunc(conflict, func(a, b Remark) int { return a.Span.Start - b.Span.Start })
	e.Conflict = noteRest(conflict, kept.conflict.total, "more requirement")
	e.Blame = noteRest(kept.blame.locate(task), kept.blame.total, "more place")
	return &e, true
}

func explain(ctx context.Context, task Task, options compiler.Options) (finding, error) {
	options.Progress = nil // Nothing shows it.
	whole, answer, err := compiler.Explain(ctx, task.Task, options)
	if err != nil {
		panic(err) // A fault in compc, which is logged like any other.
	}
	e := whole.Brief(maxStorySteps)
	kept := &keptExplanation{
		placeless: Explanation{Answer: answer, Reason: e.Reason, Story: withoutLocations(e.Story)},
		conflict:  keep(task, e.Conflict), blame: keep(task, e.Blame),
	}
	if whole.Overview != nil {
		kept.placeless.Summary = whole.Overview.Sections(maxSummaryRows)
	}
	if e.Unmet != nil {
		kept.placeless.Unmet = withoutLocations(e.Unmet.Run)
	}
	switch whole.Unfinished {
	case "":
		err = answer.Stopped
	case compiler.StoppedByMemory:
		err = solver.ErrMemory
	default:
		err = ctx.Err()
	}
	return finding{explanation: kept}, err
}

func withoutLocations(run *compiler.Run) *compiler.Run {
	for i := 0; run != nil && i < len(run.Steps); i++ {
		run.Steps[i].Location = compiler.Location{}
	}
	return run
}

func keep(task Task, remarks []compiler.Remark) keptRemarks {
	kept := keptRemarks{total: len(remarks)}
	var spans []source.Span
	for _, remark := range remarks[:min(maxPlaces, len(remarks))] {
		kept.remarks = append(kept.remarks, Remark{diag.Note{Message: remark.Message}, remark.Binding})
		spans = append(spans, remark.Span)
	}
	kept.places = task.Places(spans)
	return kept
}

func (k keptRemarks) locate(task Task) []Remark {
	remarks := slices.Clone(k.remarks)
	for i := range remarks {
		remarks[i].Span = task.SpanAt(k.places[i])
	}
	return remarks
}

func noteRest(remarks []Remark, total int, noun string) []Remark {
	if total == len(remarks) {
		return remarks
	}
	message := "compc explain --all lists " + english.Plural(total-len(remarks), noun, "") + "."
	return append(remarks, Remark{Note: diag.Note{Message: message}})
}
