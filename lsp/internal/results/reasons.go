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

// keptReasons refer to the task's parts by meaning and by name. So they hold for any task with the
// same key, wherever its parts have moved.
type keptReasons struct {
	reason string
	story  *compiler.Run
	// Each list is cut, and has the count of the whole.
	conflict          []keptRequirement
	blame             []compiler.Remark
	conflicts, blames int
}

type keptRequirement struct {
	formula meaning.Key
	message string
}

// Explainable reports whether the task is proven not to be realizable, within the budget.
func (s Status) Explainable() bool {
	return s.Answer != nil && s.Answer.Stopped == nil && s.Answer.Verdict != model.Realizable
}

// Reasons returns a wanted task's reasons, at their places in that task, and starts the work on them
// if need be. They are nil if the work is not done, or a budget stopped it before it found any.
func (b *Board) Reasons(task Task) (found *Reasons, done bool) {
	b.mu.Lock()
	j := b.ensure(b.entries[task.Key], reasons, task)
	kept, done := j.reasons, j.done
	b.mu.Unlock()
	if kept == nil {
		return nil, done
	}
	return kept.place(task.Task), true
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
	kept := &keptReasons{reason: e.Reason, story: e.Story, conflicts: len(e.Conflict), blames: len(e.Blame)}
	for i := 0; e.Story != nil && i < len(e.Story.Steps); i++ {
		e.Story.Steps[i].Location = compiler.Location{}
	}
	hasher := meaning.NewHasher()
	for _, remark := range e.Conflict[:min(maxPlaces, len(e.Conflict))] {
		at := slices.IndexFunc(task.Requirements, func(r model.Requirement) bool { return r.Span == remark.Span })
		kept.conflict = append(kept.conflict, keptRequirement{hasher.Formula(task.Requirements[at].Formula), remark.Message})
	}
	for _, remark := range e.Blame[:min(maxPlaces, len(e.Blame))] {
		remark.Location, remark.Span = compiler.Location{}, source.Span{}
		kept.blame = append(kept.blame, remark)
	}
	return finding{reasons: kept}, err
}

func (k *keptReasons) place(task *model.Task) *Reasons {
	r, hasher := &Reasons{Reason: k.reason, Story: k.story}, meaning.NewHasher()
	for _, kept := range k.conflict {
		at := slices.IndexFunc(task.Requirements, func(r model.Requirement) bool { return hasher.Formula(r.Formula) == kept.formula })
		r.Conflict = append(r.Conflict, diag.Note{Message: kept.message, Span: task.Requirements[at].Span})
	}
	slices.SortFunc(r.Conflict, func(a, b diag.Note) int { return a.Span.Start - b.Span.Start })
	for _, remark := range k.blame {
		r.Blame = append(r.Blame, diag.Note{Message: remark.Message, Span: spanOf(task, remark)})
	}
	r.Conflict, r.Blame = noteRest(r.Conflict, k.conflicts, "more requirement"), noteRest(r.Blame, k.blames, "more place")
	return r
}

func noteRest(notes []diag.Note, total int, noun string) []diag.Note {
	if total == len(notes) {
		return notes
	}
	return append(notes, diag.Note{Message: "compc explain --all lists " + english.Plural(total-len(notes), noun, "") + "."})
}

// spanOf follows a remark's names as far as they go.
func spanOf(task *model.Task, remark compiler.Remark) source.Span {
	i := slices.IndexFunc(task.Services, func(s *model.Service) bool { return s.Name == remark.Service })
	if i < 0 {
		return task.Span
	}
	service := task.Services[i]
	if i = slices.IndexFunc(service.States, func(s model.State) bool { return s.Name == remark.State }); i < 0 {
		return service.Span
	}
	state := service.States[i]
	if i = slices.IndexFunc(state.Transitions, func(t model.Transition) bool { return t.Action == remark.Action }); i < 0 {
		return state.Span
	}
	return state.Transitions[i].Span
}
