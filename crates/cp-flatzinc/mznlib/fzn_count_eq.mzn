include "cp_solve.mzn";

predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) =
  cp_count_eq(x, y, c);
