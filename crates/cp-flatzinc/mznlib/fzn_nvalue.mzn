include "cp_solve.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: x) =
  cp_nvalue(x, n);
