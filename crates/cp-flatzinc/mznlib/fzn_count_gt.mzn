include "cp_solve.mzn";

predicate fzn_count_gt(array[int] of var int: x, var int: y, var int: c) =
  let { var 0..length(x): found } in c > found /\ cp_count_eq(x, y, found);
