include "cp_decompositions.mzn";

predicate fzn_value_precede_chain_int_reif(array[int] of int: c, array[int] of var int: x,
    var bool: b) =
  b <-> forall(k in index_set(c) where k + 1 in index_set(c))(cp_precedes(c[k], c[k + 1], x));
