include "cp_solve.mzn";

predicate fzn_among(var int: n, array[int] of var int: x, set of int: v) =
  cp_among(x, v, n);
