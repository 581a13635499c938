// SYNTAX TEST "source.comp" "formulas"

  require G(a -> WX b) U !last
//^^^^^^^ keyword.control.comp
//        ^ keyword.other.temporal.comp - entity.name.function.call.comp
//               ^^ keyword.other.temporal.comp
//                     ^ keyword.other.temporal.comp
//                       ^ keyword.operator.logical.comp
//                        ^^^^ constant.language.comp

  require X[!] a <-> □ ◇ b ∧ ¬c
//        ^^^^ keyword.other.temporal.comp
//               ^^^ keyword.operator.arrow.comp
//                   ^ keyword.other.temporal.comp
//                     ^ keyword.other.temporal.comp
//                         ^ keyword.operator.logical.comp
//                           ^ keyword.operator.logical.comp

  require at_least(2, a)
//        ^^^^^^^^ entity.name.function.call.comp
//                 ^ constant.numeric.comp
