% MiniZinc half-reifies clauses unasked, in the wrong contexts too: see redefinitions.mzn. Old
% versions would refuse the option that prevents it, so it is set in this file, which every model
% includes from version 2.9.7 on, and none before.
mzn_half_reify_clause = false;

predicate fzn_count_eq_float(array[int] of var float: xs, var float: value, var int: n) =
  sum([bool2int(entry = value) | entry in xs]) = n;
