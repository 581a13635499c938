// SYNTAX TEST "source.comp" "declarations"

  import "lib/a.comp"
//^^^^^^ keyword.control.comp
//       ^^^^^^^^^^^^ string.quoted.double.comp

  const risk = 5% + 1e-3 * 0.25
//^^^^^ storage.type.comp
//      ^^^^ variable.other.constant.comp
//           ^ keyword.operator.assignment.comp
//             ^^ constant.numeric.comp
//                ^ keyword.operator.arithmetic.comp
//                  ^^^^ constant.numeric.comp
//                         ^^^^ constant.numeric.comp

  template machine(job: action, price: number) {
//         ^^^^^^^ entity.name.type.comp
//                      ^^^^^^ support.type.comp
//                                     ^^^^^^ support.type.comp

  initial final state idle { job -> idle: 1 - risk | broken: risk cost 2 }
//^^^^^^^ storage.modifier.comp
//        ^^^^^ storage.modifier.comp
//              ^^^^^ storage.type.comp
//                    ^^^^ variable.other.enummember.comp
//                           ^^^ variable.other.comp
//                               ^^ keyword.operator.arrow.comp
//                                                 ^ keyword.operator.logical.comp
//                                                                ^^^^ keyword.control.comp

  service "final check"[3] = machine(stamp, 1.5)
//        ^^^^^^^^^^^^^ entity.name.type.comp
//                      ^ constant.numeric.comp
//                           ^^^^^^^ entity.name.function.call.comp

  task bracket using press {
//     ^^^^^^^ entity.name.function.comp
//             ^^^^^ keyword.control.comp

  expect almost_sure expect probability >= 0.99
//       ^^^^^^^^^^^ support.constant.comp
//                          ^^^^^^^^^^^ support.constant.comp
//                                      ^^ keyword.operator.comparison.comp

  service task t
//^^^^^^^ storage.type.comp
//        ^^^^ storage.type.comp - entity.name.type.comp
