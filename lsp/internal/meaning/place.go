package meaning

import (
	"reflect"
	"slices"

	"example.com/compc/lang/source"
)

// A Place is the way from a task to one of its spans, as the indices of fields and elements. It
// leads to the same part in every task with the same key, wherever that part has moved.
type Place []int

// Places returns the place of each span. It is nil for one that the task does not have.
func (m Meaning) Places(spans []source.Span) []Place {
	f := finder{found: map[source.Span]Place{}, seen: map[reference]bool{}}
	for _, span := range spans {
		if span.File != nil {
			f.found[span] = nil
		}
	}
	f.missing = len(f.found)
	f.walk(reflect.ValueOf(m.canonical), true)
	places := make([]Place, len(spans))
	for i, span := range spans {
		places[i] = f.found[span]
	}
	return places
}

// SpanAt returns the span at a place. For the nil place that is the task's name.
func (m Meaning) SpanAt(place Place) source.Span {
	if place == nil {
		return m.canonical.Span
	}
	v := reflect.ValueOf(m.canonical)
	for _, index := range place {
		v = reflect.Indirect(v)
		if v.Kind() == reflect.Slice {
			v = v.Index(index)
		} else {
			v = v.Field(index)
		}
	}
	return reflect.Indirect(v).Interface().(source.Span)
}

// A finder searches a task, depth first, for some spans.
type finder struct {
	found   map[source.Span]Place
	missing int
	seen    map[reference]bool
	here    Place
}

// walk takes outermost as [Hasher.encode] does.
func (f *finder) walk(v reflect.Value, outermost bool) {
	visit := func(index int, part reflect.Value, outermost bool) {
		f.here = append(f.here, index)
		f.walk(part, outermost)
		f.here = f.here[:len(f.here)-1]
	}
	switch {
	case f.missing == 0 || v.Type() == rationalType || !v.CanInterface():
	case v.Type() == spanType:
		span := v.Interface().(source.Span)
		if place, wanted := f.found[span]; wanted && place == nil {
			f.found[span] = slices.Clone(f.here)
			f.missing--
		}
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			visit(i, v.Field(i), outermost)
		}
	case v.Kind() == reflect.Pointer && !v.IsNil() && f.firstSight(v):
		f.walk(v.Elem(), true)
	case v.Kind() == reflect.Slice && (!outermost || f.firstSight(v)):
		for i := range v.Len() {
			visit(i, v.Index(i), false)
		}
	}
}

func (f *finder) firstSight(v reflect.Value) bool {
	seen := f.seen[referenceOf(v)]
	f.seen[referenceOf(v)] = true
	return !seen
}
