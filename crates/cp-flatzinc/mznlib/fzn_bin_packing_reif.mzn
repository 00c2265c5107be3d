include "cp_decompositions.mzn";

predicate fzn_bin_packing_reif(int: c, array[int] of var int: bin, array[int] of int: w,
    var bool: b) =
  b <-> cp_bins_hold(c, bin, w);
