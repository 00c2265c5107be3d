include "cp_decompositions.mzn";

predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S,
    array[int, int] of int: d, int: q0, set of int: F) =
  if cp_unrolls(x, d) then cp_regular(x, min(S), card(S), q0, F, array1d(d))
  else cp_accepts(x, d, q0, F) endif;

% The older name, which MiniZinc declares wherever this file is replaced.
predicate fzn_regular(array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d,
    int: q0, set of int: F) =
  fzn_regular_set(x, Q, S, d, q0, F);
