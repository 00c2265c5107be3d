include "cp_solve.mzn";

predicate fzn_mdd(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
  let {
    array[int] of int: ends = [end | e in 1..E, end in cp_ends(label[e])];
    array[int] of int: edge = [e | e in 1..E, k in 1..length(cp_ends(label[e])) div 2];
  } in cp_mdd(x, [from[e] | e in edge], [ends[2 * k - 1] | k in index_set(edge)],
    [ends[2 * k] | k in index_set(edge)], [to[e] | e in edge]);
