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

task make_part {
  require F(unload & X paint)
  expect almost_sure
  expect cost == (2 + 10% * 20) / 90% + 4
}
