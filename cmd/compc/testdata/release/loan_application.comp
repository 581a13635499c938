// A business process in DECLARE: a bank handles a loan application. The services are desks and
// systems, the rules are the bank's policy, and compc finds the cheapest way to comply.
//
// The figures are made up for this example.

// How often an applicant is creditworthy, and how often the scoring software cannot tell.
const creditworthy = 70%
const unclear = 20%

// A name in quotes may hold spaces.
service front_desk {
  initial final state open {
    "register application" -> open cost 2
    "notify customer" -> open cost 1
  }
}

// The state of the case decides what can be done with it: only a good risk can be approved.
service case_file {
  initial state new {
    score -> good: (1 - unclear) * creditworthy
      | bad: (1 - unclear) * (1 - creditworthy)
      | doubtful: unclear
      cost 3
    "review by hand" -> good: creditworthy | bad: 1 - creditworthy cost 40
  }
  state doubtful { "review by hand" -> good: creditworthy | bad: 1 - creditworthy cost 40 }
  state good { approve -> closed cost 5 }
  state bad { reject -> closed cost 1 }
  final state closed
}

service treasury {
  initial final state open { "pay out" -> open cost 4 }
}

// The rules are built-in DECLARE templates. The bank decides one way or the other, and tells the
// customer at once.
formula decided = exclusive_choice(approve, reject)
formula told = chain_response(approve | reject, "notify customer")

// An approved loan is paid out once, and nothing else is.
formula paid = succession(approve, "pay out") & at_most(1, "pay out")

formula policy = init("register application") & decided & told & paid

// The orchestrator scores first, and calls a person only in doubt.
task handle {
  require policy
  expect realizable
  expect cost == 6 + 40 * unclear + 9 * creditworthy + (1 - creditworthy)
}

// What would it cost to have a person look at every loan that is approved? Once the software has
// given a clear score there can be no review, so every case must go to a person.
task handle_with_oversight {
  require policy
  require precedence("review by hand", approve)
  expect realizable
  expect cost == 43 + 9 * creditworthy + (1 - creditworthy)
}

// Rules can conflict: nobody may be told anything, yet every decision must be told.
task handle_in_silence {
  require policy
  require absence("notify customer")
  expect impossible
}
