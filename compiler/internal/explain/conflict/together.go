package conflict

import (
	"math/big"
	"slices"
	"strconv"

	"example.com/compc/lang/model"
)

// A bundle is some requests that share a step, of which the first is the main one.
type bundle []*model.Formula

// simultaneous returns requests that contradictory requirements want at one step, or nil if that is
// not the trouble.
//
// It tries them on traces whose steps are bundles, at a price for each request beside the main one.
// What F or U waits for must be the main one. Otherwise a circle of precedences, which means no
// such thing, would be met by doing everything at once.
func (f *finder) simultaneous(requirements []model.Requirement) []*model.Formula {
	requests := distinctRequests(requirements)
	bundles := bundlesOf(requests, requirements)
	if bundles == nil {
		return nil
	}
	names := make([]string, len(bundles))
	for i := range bundles {
		names[i] = strconv.Itoa(i)
	}
	service := universal(names)
	for i, b := range bundles {
		service.States[0].Transitions[i].Cost = big.NewRat(int64(max(0, len(b)-1)), 1)
	}
	understood := true
	requirements = rewrite(requirements, func(atom occurrence) *model.Formula {
		if !isRequest(atom.Formula) {
			// States are taken to be as the requirements would like them.
			understood = understood && atom.polarity != mixed
			return &model.Formula{Op: map[bool]model.Op{true: model.True, false: model.False}[atom.polarity == positive]}
		}
		var holding []string
		for i, b := range bundles {
			if atom.awaited && atom.polarity == positive {
				b = b[:min(1, len(b))]
			}
			if slices.ContainsFunc(b, func(request *model.Formula) bool { return covers(atom.Formula, request) }) {
				holding = append(holding, names[i])
			}
		}
		return anyOf(model.Formula{Op: model.Action}, holding)
	})
	if !understood {
		return nil
	}
	run, _ := f.run(&model.Task{Services: []*model.Service{service}, Requirements: requirements}, f.allowances()[0])
	for _, step := range run {
		if b := bundles[slices.Index(names, step.Transition.Action)]; len(b) > 1 {
			return slices.DeleteFunc(requests, func(request *model.Formula) bool {
				return !slices.ContainsFunc(b, func(member *model.Formula) bool { return *member == *request })
			})
		}
	}
	return nil
}

// covers reports whether an atom holds wherever a request does.
func covers(atom, request *model.Formula) bool {
	return atom.Name == request.Name && (atom.Op == model.Action || atom.Service == request.Service)
}

// bundlesOf lists the empty bundle, each request alone, each pair, and all the requests of each
// requirement. It returns nil if there are too many to try.
func bundlesOf(requests []*model.Formula, requirements []model.Requirement) []bundle {
	const most = 12
	if len(requests) < 2 || len(requests) > most || len(requirements) > 2*most {
		return nil
	}
	bundles := []bundle{nil}
	for _, main := range requests {
		beside := func(others []*model.Formula) bundle {
			return slices.DeleteFunc(slices.Clone(others), func(other *model.Formula) bool { return covers(main, other) || covers(other, main) })
		}
		bundles = append(bundles, bundle{main})
		for _, other := range beside(requests) {
			bundles = append(bundles, bundle{main, other})
		}
		for i := range requirements {
			if others := beside(distinctRequests(requirements[i : i+1])); len(others) > 1 {
				bundles = append(bundles, slices.Concat(bundle{main}, others))
			}
		}
	}
	return bundles
}

func distinctRequests(requirements []model.Requirement) []*model.Formula {
	seen := map[model.Formula]bool{}
	return slices.DeleteFunc(atoms(requirements), func(atom *model.Formula) bool {
		repeated := seen[*atom]
		seen[*atom] = true
		return repeated || !isRequest(atom)
	})
}
