// A workshop whose machines are HTTP services. To see the orchestrator drive them:
//
//     go run ./examples/workshop

// The lathe may break, and the part is then lost.
service lathe {
  initial final state idle { turn -> holding: 90% | broken: 10% cost 2 }
  state holding { unload -> idle cost 1 }
  state broken { repair -> idle cost 20 }
}

service painter {
  initial final state ready { paint -> ready cost 3 }
}

// Painting by hand is dearer, so the plan leaves it aside while the painter is there.
service brush {
  initial final state ready { paint -> ready cost 8 }
}

task two_parts {
  require exactly(2, unload)
  require chain_succession(unload, paint)
  expect almost_sure
  expect cost == 2 * ((2 + 10% * 20) / 90% + 4)
}
