include "cp_solve.mzn";

predicate fzn_knapsack(array[int] of int: w, array[int] of int: p, array[int] of var int: x,
    var int: W, var int: P) =
  cp_knapsack(x, w, p, W, P);
