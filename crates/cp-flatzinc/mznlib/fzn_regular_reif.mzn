include "cp_decompositions.mzn";

predicate fzn_regular_reif(array[int] of var int: x, int: Q, int: S,
    array[int, int] of int: d, int: q0, set of int: F, var bool: b) =
  b <-> cp_accepts(x, d, q0, F);
