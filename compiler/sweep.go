package compiler

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"sync"

	"example.com/compc/compiler/internal/study/batch"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

// maxProbes bounds the points at which an error is tried that is not among the valueErrors.
const maxProbes = 16

// valueErrors are the codes of the errors that other values of the constants often mend. The
// members of an array are among the names that can be unknown or declared twice.
var valueErrors = []string{
	"division-by-zero", "bad-count", "probability-range", "probability-sum", "negative-cost",
	"limit-exceeded", "too-many-errors", "unknown-service", "duplicate-name",
}

// A Sweep is a specification at each point of a grid of values for some of its constants.
type Sweep struct {
	// ValuesOnly saves the work of building plans, so their changes are not marked.
	ValuesOnly bool
	// After, if set, is replayed at each point, whose tasks then start where it ends.
	After *History

	path    string
	content []byte
	options LoadOptions
	axes    []Axis
	points  int
}

// A SweepPoint is a task's answer at one point. It is also its own JSON form.
type SweepPoint struct {
	TaskReport
	// Set holds the value of each constant that is swept, and At its index on that axis.
	Set map[string]json.Number `json:"set"`
	At  []int                  `json:"-"`
	// Errors tells why the specification is invalid at this point. The verdict is then unknown.
	Errors []DiagnosticReport `json:"errors,omitempty"`
	// Changes has an entry for each axis along which the verdict changes at this point.
	Changes []VerdictChange `json:"changes,omitempty"`
	// PlanChanges has one for each axis along which the best plan changes.
	PlanChanges []PlanChange `json:"plan_changes,omitempty"`
}

// A VerdictChange tells of the nearest earlier point along an axis whose verdict is known.
type VerdictChange struct {
	Constant string      `json:"constant"`
	Value    json.Number `json:"value"`
	Verdict  string      `json:"verdict"`
	// Axis and Index place Value in the sweep's axes.
	Axis  int `json:"-"`
	Index int `json:"-"`
}

// NewSweep takes what [Load] does, and the axes of the grid. It fails if there are too many points.
// Each import is read once, so that all points see the same files.
func NewSweep(path string, content []byte, options LoadOptions, axes []Axis) (*Sweep, error) {
	s := &Sweep{path: path, content: content, options: options, axes: axes, points: 1}
	for _, axis := range axes {
		if int64(s.points)*int64(len(axis.Values)) > maxPoints {
			return nil, errTooManyPoints
		}
		s.points *= len(axis.Values)
	}
	read := options.ReadFile
	if read == nil {
		read = lang.ReadFile
	}
	var files sync.Map
	s.options.ReadFile = func(path string) ([]byte, error) {
		once, _ := files.LoadOrStore(path, sync.OnceValues(func() ([]byte, error) { return read(path) }))
		return once.(func() ([]byte, error))()
	}
	return s, nil
}

// Program returns the specification in a form that stands for all points: without errors if any
// point is, so that its tasks are known, and otherwise with those of the first point.
func (s *Sweep) Program(ctx context.Context) *Program {
	first := s.load(0)
	stride := 1
	for _, d := range first.Diagnostics {
		switch {
		case d.Code == "bad-override":
			return first
		case d.Severity == diag.Error && !slices.Contains(valueErrors, d.Code):
			stride = (s.points-1)/maxProbes + 1
		}
	}
	// The file's own values come first, since a range's ends often cause warnings of their own.
	program := Load(s.path, s.content, s.options)
	for point := 0; diag.HasErrors(program.Diagnostics); point += stride {
		if point >= s.points || ctx.Err() != nil {
			return first
		}
		program = s.load(point)
	}
	return program
}

// indexes returns a point's place on each axis. The last axis changes fastest.
func (s *Sweep) indexes(point int) []int {
	at := make([]int, len(s.axes))
	for i, axis := range slices.Backward(s.axes) {
		at[i], point = point%len(axis.Values), point/len(axis.Values)
	}
	return at
}

func (s *Sweep) load(point int) *Program { return Load(s.path, s.content, s.optionsAt(point)) }

func (s *Sweep) optionsAt(point int) LoadOptions {
	set := map[string]string{}
	maps.Copy(set, s.options.Set)
	for i, index := range s.indexes(point) {
		set[s.axes[i].Name] = s.axes[i].Values[index].Text
	}
	return LoadOptions{ReadFile: s.options.ReadFile, Set: set}
}

// Solve answers the named tasks at every point, on all cores, within one budget. The result holds
// the first task's points, with the last axis changing fastest, then the second task's, and so on.
// It ignores expect clauses, and calls progress, if set, in place of options.Progress.
func (s *Sweep) Solve(ctx context.Context, tasks []string, options Options, progress func(done, total int)) []SweepPoint {
	results := make([]SweepPoint, len(tasks)*s.points)
	states := make([]int, len(results))
	options.Progress = nil
	plans := &planLog{sweep: s, kept: map[int]*keptPlan{}, changes: map[[2]int]string{}}
	batch.Run(ctx, len(results), options.MaxMemory, progress, func(ctx context.Context, job int, memory int64) error {
		options, result := options, &results[job]
		options.MaxMemory = memory
		name := tasks[job/s.points]
		answer, built, errs := s.solve(ctx, name, job%s.points, options)
		// A second attempt that got less far must not replace the bounds of the first.
		if !answer.OutOfBudget() || answer.Stats.States >= states[job] {
			result.TaskReport = answer.Report(&model.Task{Name: name}, ReportOptions{Exact: options.Exact})
			result.Errors, states[job] = errs, answer.Stats.States
		}
		if answer.OutOfBudget() {
			return answer.Stopped
		}
		plans.add(ctx, job, built, memory)
		return nil
	})
	for i := range results {
		results[i].At, results[i].Set = s.indexes(i%s.points), map[string]json.Number{}
		for axis, index := range results[i].At {
			results[i].Set[s.axes[axis].Name] = s.axes[axis].Values[index].Number
		}
	}
	s.markChanges(results)
	plans.mark(results)
	return results
}

func (s *Sweep) solve(ctx context.Context, name string, point int, options Options) (*Answer, *orchestrator.Orchestrator, []DiagnosticReport) {
	unknown := &Answer{Stopped: ctx.Err()}
	unknown.AtLeast, unknown.AtMost = model.Impossible, model.Realizable
	if unknown.Stopped != nil {
		return unknown, nil, nil
	}
	task, errs, _ := s.taskAt(point, name)
	if task == nil {
		return unknown, nil, errs
	}
	// Plans that are only near the best would differ for no reason.
	if s.ValuesOnly || options.Gap > 0 {
		return Solve(ctx, task, options), nil, nil
	}
	built, answer := Build(ctx, task, options)
	return answer, built, nil
}

// markChanges compares each known verdict with the last known one along each axis.
func (s *Sweep) markChanges(results []SweepPoint) {
	stride := s.points
	for a, axis := range s.axes {
		stride /= len(axis.Values)
		// last holds, for each line along the axis that is being passed, its last known point.
		last := make([]*SweepPoint, stride)
		for i := range results {
			point, before := &results[i], &last[i%stride]
			if point.At[a] == 0 {
				*before = nil
			}
			if point.Verdict == model.Unknown.String() {
				continue
			}
			if b := *before; b != nil && b.Verdict != point.Verdict {
				point.Changes = append(point.Changes, VerdictChange{axis.Name, axis.Values[b.At[a]].Number, b.Verdict, a, b.At[a]})
			}
			*before = point
		}
	}
}
