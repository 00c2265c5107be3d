include "cp_decompositions.mzn";

predicate fzn_cost_regular(array[int] of var int: x, int: Q, int: S,
    array[int, int] of int: d, int: q0, set of int: F, array[int, int] of int: c, var int: C) =
  if cp_unrolls(x, d) then cp_cost_regular(x, 1, S, q0, F, array1d(d), array1d(c), C)
  else cp_accepts(x, d, q0, F) /\ C = cp_cost(x, d, q0, c) endif;
