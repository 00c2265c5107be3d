include "cp_decompositions.mzn";

predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
    int: q0, set of int: F) =
  if cp_unrolls(x, d) then cp_regular(x, 1, S, q0, F, array1d(d))
  else cp_accepts(x, d, q0, F) endif;
