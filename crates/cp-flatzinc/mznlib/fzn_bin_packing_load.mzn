include "cp_solve.mzn";

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
    array[int] of int: w) =
  cp_bin_packing(bin, w, load, cp_first(index_set(load)));
