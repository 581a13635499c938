// Package meaning gives tasks keys that are equal when their answers must be.
//
// A key is a hash of everything that a task refers to, found by reflection, so a field that the
// model gains counts at once. Only what is named here is left out: places in the source, the task's
// name and its expect clauses, and the order of its services, requirements and ignored actions.
package meaning

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"reflect"
	"slices"
	"unsafe"

	"example.com/compc/lang/model"
	"example.com/compc/lang/source"
)

// A Key is a 256-bit hash.
type Key [sha256.Size]byte

// A Meaning is a task in its canonical form.
type Meaning struct {
	Key Key
	// canonical has the same shape for all tasks with one key, and this task's places.
	canonical *model.Task
}

var (
	spanType     = reflect.TypeFor[source.Span]()
	rationalType = reflect.TypeFor[*big.Rat]()
)

// A reference identifies what a pointer or a slice refers to, and keeps its address from being reused.
type reference struct {
	kind    reflect.Type
	address unsafe.Pointer
	length  int
}

func referenceOf(v reflect.Value) reference {
	r := reference{kind: v.Type(), address: v.UnsafePointer()}
	if v.Kind() == reflect.Slice {
		r.length = v.Len()
	}
	return r
}

// A Hasher remembers the parts that tasks share, so that each is hashed once.
type Hasher struct {
	ctx  context.Context
	keys map[reference]Key
	// buffer has the encodings under way, the innermost last.
	buffer []byte
}

// NewHasher returns a hasher for the tasks of one program. Once ctx ends it hurries, and its keys
// are worthless.
func NewHasher(ctx context.Context) *Hasher { return &Hasher{ctx: ctx, keys: map[reference]Key{}} }

// Task returns a task's meaning.
func (h *Hasher) Task(task *model.Task) Meaning {
	canonical := *task
	canonical.Name, canonical.Expectations = "", nil
	canonical.Requirements = sortByKey(h, task.Requirements)
	canonical.Ignored = sortByKey(h, task.Ignored)
	// A start refers to services by their order.
	if task.Start == nil {
		canonical.Services = sortByKey(h, task.Services)
	}
	return Meaning{h.hash(reflect.ValueOf(canonical)), &canonical}
}

func sortByKey[T any](h *Hasher, list []T) []T {
	type member struct {
		key   Key
		index int
	}
	members, values := make([]member, len(list)), reflect.ValueOf(list)
	for i := range list {
		members[i] = member{h.hash(values.Index(i)), i}
	}
	slices.SortStableFunc(members, func(a, b member) int { return slices.Compare(a.key[:], b.key[:]) })
	sorted := make([]T, len(list))
	for i, m := range members {
		sorted[i] = list[m.index]
	}
	return sorted
}

func (h *Hasher) hash(v reflect.Value) Key {
	start := len(h.buffer)
	h.encode(v, true)
	return h.digest(start)
}

// digest takes the end off the buffer, and returns its hash.
func (h *Hasher) digest(start int) Key {
	key := sha256.Sum256(h.buffer[start:])
	h.buffer = h.buffer[:start]
	return key
}

// encode appends a value to the buffer, in a form that no other value of its type has or starts
// with. Pointers may be shared, and so may the slices that lie in no other slice, as the states of
// an array's members are. Those are outermost.
func (h *Hasher) encode(v reflect.Value, outermost bool) {
	switch {
	case v.CanInt():
		h.number(v.Int())
	case v.CanUint():
		h.number(int64(v.Uint()))
	case v.Kind() == reflect.Bool:
		h.flag(v.Bool())
	case v.Kind() == reflect.String:
		h.number(int64(v.Len()))
		h.buffer = append(h.buffer, v.String()...)
	case v.Kind() == reflect.Struct:
		for i := 0; v.Type() != spanType && i < v.NumField(); i++ {
			h.encode(v.Field(i), outermost)
		}
	case v.Kind() == reflect.Slice && !outermost:
		h.elements(v)
	case v.Kind() == reflect.Slice:
		h.shared(v)
	case v.Kind() != reflect.Pointer:
		panic("meaning: cannot hash a value of type " + v.Type().String())
	case v.IsNil():
		h.flag(false)
	case v.Type() == rationalType:
		h.flag(true)
		h.rational((*big.Rat)(v.UnsafePointer()))
	default:
		h.flag(true)
		h.shared(v)
	}
}

// shared appends the key of what a pointer or a slice refers to.
func (h *Hasher) shared(v reflect.Value) {
	key, known := h.keys[referenceOf(v)]
	if !known {
		start := len(h.buffer)
		if v.Kind() == reflect.Slice {
			h.elements(v)
		} else {
			h.encode(v.Elem(), true)
		}
		key = h.digest(start)
		h.keys[referenceOf(v)] = key
	}
	h.buffer = append(h.buffer, key[:]...)
}

func (h *Hasher) elements(v reflect.Value) {
	// A long slice is hashed in pieces, which keeps the buffer small.
	const piece = 1024
	h.number(int64(v.Len()))
	start := len(h.buffer)
	for i := range v.Len() {
		h.encode(v.Index(i), false)
		if (i+1)%piece != 0 {
			continue
		}
		key := h.digest(start)
		h.buffer = append(h.buffer, key[:]...)
		if h.ctx.Err() != nil {
			return
		}
	}
}

func (h *Hasher) number(n int64) { h.buffer = binary.AppendVarint(h.buffer, n) }

func (h *Hasher) flag(set bool) {
	if set {
		h.number(1)
	} else {
		h.number(0)
	}
}

func (h *Hasher) rational(x *big.Rat) {
	h.integer(x.Num())
	h.flag(x.IsInt())
	if !x.IsInt() {
		h.integer(x.Denom())
	}
}

func (h *Hasher) integer(x *big.Int) {
	h.number(int64(x.Sign() * len(x.Bits())))
	for _, word := range x.Bits() {
		h.buffer = binary.AppendUvarint(h.buffer, uint64(word))
	}
}
