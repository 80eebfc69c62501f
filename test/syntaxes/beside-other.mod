# SYNTAX TEST "source.ampl.multiplier"
  var x;
# ^^^ keyword.theirs
