include "cp_decompositions.mzn";

predicate fzn_cost_regular_reif(array[int] of var int: x, int: Q, int: S,
    array[int, int] of int: d, int: q0, set of int: F, array[int, int] of int: c, var int: C, var bool: b) =
  b <-> cp_accepts(x, d, q0, F) /\ C = cp_cost(x, d, q0, c);
