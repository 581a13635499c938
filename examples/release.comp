// A release goes out to three regions, each by way of a canary. If any canary is sick, the release
// fails, and then no region may be left on the new version.
//
// The figures are made up for this example.

const regions = [asia, europe, america]
const risk = 4%

service region[name in regions] {
  initial final state old { canary -> healthy: 1 - risk | sick: risk cost 5 }
  state healthy {
    promote -> new cost 2
    rollback -> restored cost 3
  }
  // A rollback may have to be repeated.
  state sick { rollback -> restored: 90% | sick: 10% cost 3 }
  final state new
  final state restored
}

// `require` speaks only of success. A run that can no longer succeed just stops, canaries and all.
task unsafe {
  require exactly(size(regions), promote)
  require G(region is sick -> F rollback)
  expect probability == (1 - risk) * (1 - risk) * (1 - risk)
}

// `ensure` binds the runs that fail too. So this orchestrator promotes no region until all canaries
// are healthy, and otherwise rolls them all back before it gives up.
task release {
  require exactly(size(regions), promote)
  ensure not_coexistence(promote, rollback)
  for name in regions {
    ensure response(region[name].canary, region[name] is new | region[name] is restored)
  }
  expect probability == (1 - risk) * (1 - risk) * (1 - risk)
  expect cost == 21
}
