include "cp_decompositions.mzn";

predicate fzn_global_cardinality_low_up_closed_reif(array[int] of var int: x,
    array[int] of int: cover, array[int] of int: lbound, array[int] of int: ubound, var bool: b) =
  b <-> cp_all_among(x, cover) /\
    forall(i in index_set(cover))(cp_count(x, cover[i]) in lbound[i]..ubound[i]);
