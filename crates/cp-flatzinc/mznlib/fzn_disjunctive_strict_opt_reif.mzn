include "cp_decompositions.mzn";

predicate fzn_disjunctive_strict_opt_reif(array[int] of var opt int: s, array[int] of var int: d,
    var bool: b) =
  b <-> cp_tasks_apart([cp_start(start) | start in s], array1d(d), [occurs(start) | start in s], true);
