package mdp

import (
	"encoding/binary"
	"math/big"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// A form is a label in integers: its cost and then its probabilities, times scale.
type form struct {
	id      int
	weights []*big.Int
	scale   *big.Int
}

// backup returns the value of taking c for as long as that stays in s, or None if it always does.
func (e *exact) backup(s int32, c graph.Choice) linear.Number {
	return e.backupWith(s, c, e.weight(s), func(t int32) linear.Number { return e.x[t] })
}

// backupWith is backup with another weight for the cost, and other values for the targets.
func (e *exact) backupWith(s int32, c graph.Choice, weight linear.Number, value func(t int32) linear.Number) linear.Number {
	f := e.form(c.Label())
	e.terms = append(e.terms[:0], weight)
	for _, t := range c.Targets() {
		term := linear.None
		if t != s {
			term = value(t)
		}
		e.terms = append(e.terms, term)
	}
	e.key = binary.AppendUvarint(e.key[:0], uint64(f.id))
	for _, term := range e.terms {
		e.key = binary.AppendUvarint(e.key, uint64(term))
	}
	e.budget.Tick(budget.Lookup)
	result, ok := e.backups[string(e.key)]
	if !ok {
		if leaving := f.leaving(s, c); leaving.Sign() != 0 {
			result = e.pool.Combine(f.weights, e.terms, leaving)
		}
		budget.Put(e.budget, e.backups, string(e.key), result)
	}
	return result
}

// form gives labels with equal numbers one form, so that they share their backups.
func (e *exact) form(label int32) *form {
	if e.forms[label] != nil {
		return e.forms[label]
	}
	numbers := append([]*big.Rat{e.graph.Labels[label].ExactCost}, e.graph.Labels[label].ExactProb...)
	var key []byte
	for _, x := range numbers {
		if e.numbers[x] == linear.None {
			budget.Put(e.budget, e.numbers, x, e.pool.Add(x))
		}
		key = binary.AppendUvarint(key, uint64(e.numbers[x]))
	}
	f := e.shared[string(key)]
	if f == nil {
		f = &form{id: len(e.shared), scale: big.NewInt(1)}
		for _, x := range numbers {
			linear.Charge(e.budget, x)
			linear.LCM(f.scale, x.Denom())
		}
		for _, x := range numbers {
			f.weights = append(f.weights, linear.Scaled(x, f.scale))
		}
		e.budget.Reserve((2 + len(numbers)) * (budget.MapEntry + f.scale.BitLen()/8))
		e.shared[string(key)] = f
	}
	e.forms[label] = f
	return f
}

// leaving returns the probability that c leaves s, times the form's scale.
func (f *form) leaving(s int32, c graph.Choice) *big.Int {
	leaving := f.scale
	for i, t := range c.Targets() {
		if t == s {
			leaving = new(big.Int).Sub(leaving, f.weights[1+i])
		}
	}
	return leaving
}
