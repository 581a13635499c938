// An insurer settles a claim. One clerk checks it and another must approve it, and only a senior
// clerk may approve a claim that the screening has flagged.
//
// The figures are made up for this example.

const suspicious = 15%

template clerk(rate: number) {
  initial final state free {
    check -> free cost rate
    approve -> free cost rate / 2
  }
}

// All three offer the same actions, so each step may go to any one of them.
service trainee = clerk(10)
service junior = clerk(16)
service senior = clerk(40)

service screening {
  initial state waiting { screen -> clear: 1 - suspicious | flagged: suspicious cost 2 }
  final state clear
  final state flagged
}

service treasury {
  initial final state open { pay -> open }
}

task settle {
  require cycle(screen, check, approve, pay) & exactly(1, pay)
  // `c.check` is a check by that clerk.
  for c in [trainee, junior, senior] { require not_coexistence(c.check, c.approve) }
  require G(approve & screening is flagged -> senior.approve)
  expect realizable
  expect cost == 13 + 8 * (1 - suspicious) + 20 * suspicious
}
