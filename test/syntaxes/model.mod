# SYNTAX TEST "source.ampl.multiplier"

var x {1..4} integer >= 1d-3;
# <--- storage.type.optim
#            ^^^^^^^ storage.modifier.optim
#                       ^^^^ constant.numeric.ampl
minimize cost: sqrt(x[1]) + pi; /* why */
# <-------- keyword.control.objective.optim
#        ^^^^ entity.name.function.label.optim
#              ^^^^ support.function.optim
#                           ^^ variable.other.optim
#                               ^^^^^^^^^ comment.block.optim
subject to limit: x['it''s #1'] <= Infinity;
# <---------- keyword.control.constraint.optim
#          ^^^^^ entity.name.function.label.optim
#                   ^^^^^^^^^^ string.quoted.single.optim
#                                  ^^^^^^^^ constant.language.optim
data ../diet.dat;
# <---- keyword.control.import.optim
#    ^^^^^^^^^^^ string.unquoted.path.optim
for {i in S} { let x[i] := 1; }
# <--- keyword.control.flow.optim
#              ^^^ keyword.other.command.optim
#                       ^^ keyword.operator.assignment.optim
