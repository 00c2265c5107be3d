include "cp_solve.mzn";

predicate fzn_seq_precede_chain_int(array[int] of var int: x) =
  cp_seq_precede(x);
