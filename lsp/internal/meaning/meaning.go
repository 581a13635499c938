// Package meaning gives tasks keys that are equal when their answers must be.
//
// A key covers the community, the requirements and the ignored actions. It leaves out positions, the
// task's name, its expect clauses, and the order of everything that is a set.
package meaning

import (
	"crypto/sha256"
	"encoding/binary"
	"math/big"

	"example.com/compc/lang/model"
)

// A Key is a 256-bit hash.
type Key [4]uint64

// add makes k the hash of a multiset with one more member. A sum does not depend on the order.
func (k *Key) add(member Key) {
	for i := range k {
		k[i] += member[i]
	}
}

// A record is the fields to hash, each with its length, so that they cannot run together.
type record []byte

func (r record) number(n int) record  { return binary.AppendVarint(r, int64(n)) }
func (r record) text(s string) record { return append(r.number(len(s)), s...) }

func (r record) flag(set bool) record {
	if set {
		return r.number(1)
	}
	return r.number(0)
}

func (r record) rational(x *big.Rat) record {
	if x == nil {
		return r.text("")
	}
	return r.text(x.RatString())
}

func (r record) key(k Key) record {
	for _, word := range k {
		r = binary.LittleEndian.AppendUint64(r, word)
	}
	return r
}

func (r record) sum() (k Key) {
	sum := sha256.Sum256(r)
	for i := range k {
		k[i] = binary.LittleEndian.Uint64(sum[8*i:])
	}
	return k
}

// A Hasher remembers the parts that tasks share, so that each is hashed once.
type Hasher struct {
	services map[*model.Service]Key
	// machines is keyed by the first state, as the members of an array share their states.
	machines map[*model.State]Key
	formulas map[*model.Formula]Key
}

// NewHasher returns a hasher for the tasks of one program.
func NewHasher() *Hasher {
	return &Hasher{map[*model.Service]Key{}, map[*model.State]Key{}, map[*model.Formula]Key{}}
}

// Task returns a task's key.
func (h *Hasher) Task(task *model.Task) Key {
	var services, requirements, ignored Key
	for _, service := range task.Services {
		services.add(h.service(service))
	}
	for _, requirement := range task.Requirements {
		requirements.add(h.Formula(requirement.Formula))
	}
	for _, action := range task.Ignored {
		ignored.add(record{}.text(action).sum())
	}
	return record{}.key(services).key(requirements).key(ignored).sum()
}

func (h *Hasher) service(service *model.Service) Key {
	key, ok := h.services[service]
	if !ok {
		key = record{}.text(service.Name).text(service.States[service.Initial].Name).key(h.machine(service.States)).sum()
		h.services[service] = key
	}
	return key
}

func (h *Hasher) machine(states []model.State) Key {
	key, ok := h.machines[&states[0]]
	if ok {
		return key
	}
	for _, state := range states {
		var transitions Key
		for _, transition := range state.Transitions {
			var outcomes Key
			for _, outcome := range transition.Outcomes {
				outcomes.add(record{}.text(states[outcome.Target].Name).rational(outcome.Probability).sum())
			}
			transitions.add(record{}.text(transition.Action).rational(transition.Cost).key(outcomes).sum())
		}
		key.add(record{}.text(state.Name).flag(state.Final).key(transitions).sum())
	}
	h.machines[&states[0]] = key
	return key
}

// Formula returns a formula's key.
func (h *Hasher) Formula(f *model.Formula) Key {
	key, ok := h.formulas[f]
	if !ok && f != nil {
		left, right := h.Formula(f.Left), h.Formula(f.Right)
		key = record{}.number(int(f.Op)).text(f.Name).number(f.Count).key(left).key(right).sum()
		h.formulas[f] = key
	}
	return key
}
