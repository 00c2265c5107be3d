include "cp_decompositions.mzn";

predicate fzn_value_precede_int_reif(int: s, int: t, array[int] of var int: x, var bool: b) =
  b <-> cp_precedes(s, t, x);
