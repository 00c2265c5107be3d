include "cp_decompositions.mzn";

predicate fzn_cumulative_reif(array[int] of var int: s, array[int] of var int: d,
    array[int] of var int: r, var int: capacity, var bool: b) =
  b <-> cp_loads_fit(array1d(s), array1d(d), [true | start in s], array1d(r), capacity);
