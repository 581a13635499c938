// Limits that bite, for Storm's reward-bounded reachability.
service press {
  var wear: 0..2 = 0
  initial final state idle {
    stamp -> idle(wear = min(wear + 1, 2)): 1 - (1 + wear) / 8 | broken: (1 + wear) / 8 cost 2, time 3
    maintain when wear > 0 -> idle(wear = 0) cost 1, time 1.5
  }
  state broken { repair -> idle(wear = 0): 2 / 3 | broken: 1 / 3 cost 3, time 4 }
}

service shop { initial final state open { stamp -> open: 90% | bust: 10% cost 5, time 1 } state bust }

task deadline { require exactly(4, stamp) limit time <= 14 }
task budget { require exactly(4, stamp) limit cost <= 13 }
task both { require exactly(4, stamp) limit time <= 15.5 limit cost <= 14 }
task seen { require exactly(3, stamp) & end(press.wear <= 1) limit time <= 10 }
task too_tight { require exactly(4, stamp) limit time <= 3 }
