include "cp_solve.mzn";

predicate fzn_subcircuit(array[int] of var int: x) =
  cp_subcircuit(x, cp_first(index_set(x)));
