package property

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/compc/lang/model"
	"example.com/compc/solver"
)

// A truth is an exact answer. A value that the task lacks is nil.
type truth struct {
	task              *model.Task
	stochastic        bool
	verdict           model.Verdict
	probability, gain *big.Rat
	objectives        []*big.Rat
}

// reported leaves out what an impossible task does not have, though its orchestrators do.
func (want truth) reported() truth {
	if want.verdict == model.Impossible {
		want.gain, want.objectives = nil, make([]*big.Rat, len(want.objectives))
	}
	return want
}

// worstCase tells whether the answer takes Options.WorstCase.
func (want truth) worstCase() bool { return !want.stochastic && !want.task.Nondeterministic() }

func (want truth) priced() bool { return want.stochastic && want.task.Worth != nil }

// cost returns the value of the objective that is the cost by itself.
func (want truth) cost() *big.Rat {
	if i := slices.IndexFunc(want.task.Objectives(), func(o model.Objective) bool { return o.Is(model.Cost) }); i >= 0 {
		return want.objectives[i]
	}
	return nil
}

// A comparison pairs a value that was found with the true one.
type comparison struct {
	name string
	got  *solver.Value
	want *big.Rat
}

func (want truth) comparisons(got solver.Result) []comparison {
	expected, worst := want.cost(), (*big.Rat)(nil)
	if !want.stochastic {
		expected, worst = worst, expected
	}
	list := []comparison{
		{"probability", got.Probability, want.probability},
		{"gain", got.Gain, want.gain},
		{"expected cost", got.ExpectedCost, expected},
		{"worst-case cost", got.WorstCaseCost, worst},
	}
	for i, objective := range want.task.Minimize {
		c := comparison{name: "objective " + objective.Name, want: want.objectives[i]}
		if got.Objectives != nil {
			c.got = got.Objectives.Values[i]
		}
		list = append(list, c)
	}
	return list
}

func (c comparison) holds() bool {
	return c.got.Low.Cmp(c.want) <= 0 && (c.got.High == nil || c.got.High.Cmp(c.want) >= 0)
}

func (c comparison) mismatch() error {
	return fmt.Errorf("the %s is %s, want %s", c.name, boundsText(c.got), numberText(c.want))
}

func (want truth) checkVerdict(got solver.Result) error {
	if got.Stochastic != want.stochastic || got.Verdict != want.verdict || got.AtLeast != want.verdict || got.AtMost != want.verdict {
		return fmt.Errorf("got %v (%v to %v, stochastic %t), want %v (stochastic %t)",
			got.Verdict, got.AtLeast, got.AtMost, got.Stochastic, want.verdict, want.stochastic)
	}
	return nil
}

// check demands the verdict, and tight or exact bounds that hold each value.
func (want truth) check(got solver.Result, exact bool) error {
	if err := want.checkVerdict(got); err != nil {
		return err
	}
	return want.checkValues(got, exact)
}

func (want truth) checkValues(got solver.Result, exact bool) error {
	for _, c := range want.comparisons(got) {
		switch {
		case c.got == nil && c.want == nil:
		case c.got == nil || c.want == nil, !tight(c.got), exact && !c.got.Exact(), !c.holds():
			return c.mismatch()
		}
	}
	return nil
}

func tight(v *solver.Value) bool {
	if v.High == nil {
		return false
	}
	width := new(big.Rat).Sub(v.High, v.Low)
	return width.Mul(width, big.NewRat(1e9, 1)).Cmp(new(big.Rat).Abs(v.Low)) <= 0
}

// checkBounds demands that an unfinished result holds the truth.
func (want truth) checkBounds(got solver.Result) error {
	if got.AtLeast > want.verdict || got.AtMost != model.Unknown && got.AtMost < want.verdict || got.Verdict != model.Unknown && got.Verdict != want.verdict {
		return fmt.Errorf("got %v (%v to %v), want %v", got.Verdict, got.AtLeast, got.AtMost, want.verdict)
	}
	for _, c := range want.comparisons(got) {
		if c.got != nil && c.want != nil && !c.holds() {
			return c.mismatch()
		}
	}
	return nil
}

// exactly returns an exact result as a truth.
func exactly(task *model.Task, r solver.Result) truth {
	number := func(v *solver.Value) *big.Rat {
		if v == nil {
			return nil
		}
		return v.Low
	}
	got := truth{task, r.Stochastic, r.Verdict, number(r.Probability), number(r.Gain), []*big.Rat{number(r.ExpectedCost)}}
	if !r.Stochastic {
		got.objectives[0] = number(r.WorstCaseCost)
	}
	if r.Objectives != nil {
		got.objectives = nil
		for _, value := range r.Objectives.Values {
			got.objectives = append(got.objectives, number(value))
		}
	}
	return got
}

// beats reports whether the values are better than another's, in the order that the language gives.
func (want truth) beats(other truth) bool {
	mine, theirs := slices.Concat([]*big.Rat{want.gain, want.probability}, want.objectives), slices.Concat([]*big.Rat{other.gain, other.probability}, other.objectives)
	for i, x := range mine {
		if y := theirs[i]; x != nil && y != nil && x.Cmp(y) != 0 {
			return (x.Cmp(y) > 0) == (i < 2)
		}
	}
	return false
}

func (want truth) String() string {
	text := fmt.Sprintf("%v, probability %s, gain %s, objectives", want.verdict, numberText(want.probability), numberText(want.gain))
	for _, value := range want.objectives {
		text += " " + numberText(value)
	}
	return text
}

func numberText(x *big.Rat) string {
	if x == nil {
		return "none"
	}
	return new(big.Float).SetPrec(128).SetRat(x).Text('g', 25)
}

func boundsText(v *solver.Value) string {
	if v == nil {
		return "none"
	}
	return fmt.Sprintf("[%s, %s]", numberText(v.Low), numberText(v.High))
}
