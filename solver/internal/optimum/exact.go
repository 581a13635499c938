package optimum

// MakeExact makes the bounds of a complete solution under Expected coincide for the probability and
// for the first few objectives. The policy stays as it is.
func (s *Solution) MakeExact(objectives int) {
	if s.stages.chance != nil {
		s.stages.chance.MakeExact()
	}
	for _, cost := range s.stages.costs[:objectives] {
		if cost != nil {
			cost.MakeExact()
		}
	}
}
