// Formulas that see services, in the ways that an export could get wrong.
service tank[3] {
  var level: -1..1 = 0
  initial final state shut {
    fill when level < 1 -> shut(level = level + 1): 60% | leaking: 40% cost 2, max 1, "two words" 0.5
    drain when level > -1 -> shut(level = level - 1)
  }
  state leaking { seal -> shut: 3 / 4 | ruined: 1 / 4 cost 3 }
  state ruined { fence -> ruined cost 7 }
}

task any_member { require F(tank.level == 1) & G(tank is leaking -> X seal) }
task each_member { require G all(i in 1..3: tank[i] is leaking -> F tank[i].seal) & F(tank[1].level == 1 <-> tank[2].fill) }
task unseen_steps { ignore seal, drain require F(fill & tank[1].level == -1 & !(tank[2] is leaking)) }
task by_others { require F(fill & !tank[1].fill) & buffer(1, tank[2].level >= 1, drain) minimize max + cost, "two words" }
task fenced { require F(tank[1].level == 1) ensure G(tank is ruined -> F fence) limit cost <= 6 worth 30 }
task gives_up_late { require G !(tank is leaking) & F fill worth 10 }
