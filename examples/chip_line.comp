// A chip passes twelve machines in a fixed order, and each may break down after its job. Can the
// line promise to finish with every machine in working order, and at what cost at worst?
//
// The steps are from the experiments of "LTLf Goal-oriented Service Composition".

// A transition with no `cost` costs 1.
template breakable(job: action) {
  initial final state idle { job -> idle | broken }
  state broken { repair -> idle }
}

service washer = breakable(wash)
service depositor = breakable(deposit_film)
service coater = breakable(coat)
service stepper = breakable(expose)
service developer = breakable(develop)
service etcher = breakable(etch)
service implanter = breakable(implant)
service furnace = breakable(activate)
service stripper = breakable(strip)
service bonder = breakable(assemble)
service tester = breakable(test)
service packer = breakable(pack)

// `F(a & F b)` says that `a` comes at some point, and `b` at some point after it. Named formulas
// let a long chain be written in stages, each of which hands over to the rest.
formula prepare(rest) = F(wash & F(deposit_film & F(coat & rest)))
formula pattern(rest) = F(expose & F(develop & F(etch & rest)))
formula dope(rest) = F(implant & F(activate & F(strip & rest)))
formula finish = F(assemble & F(test & F pack))

task produce {
  require prepare(pattern(dope(finish)))
  expect realizable
  // At worst, each of the twelve jobs is followed by a repair.
  expect cost == 24
}
