include "cp_solve.mzn";

predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  cp_lex(x, y, true);
