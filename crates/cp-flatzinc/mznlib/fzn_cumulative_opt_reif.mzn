include "cp_decompositions.mzn";

predicate fzn_cumulative_opt_reif(array[int] of var opt int: s, array[int] of var int: d,
    array[int] of var int: r, var int: capacity, var bool: b) =
  b <-> cp_loads_fit([cp_start(start) | start in s], array1d(d), [occurs(start) | start in s],
    array1d(r), capacity);
