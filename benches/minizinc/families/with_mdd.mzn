% An n by n square whose rows and columns are paths of random diagrams, with the greatest sum.
include "../random.mzn";
include "mdd.mzn";

int: n;
array[1..n, 1..n] of var 1..4: cell;
% The root, then 8 nodes on each level, each with an edge for each value that it allows.
array[int] of int: level = [1] ++ [l | l in 2..n, k in 1..8];
predicate spells(int: line, array[int] of var int: word) = let {
  array[int] of int: edges = [e | e in 0..4 * length(level) - 1 where e < 4 \/ draw(e, line, 1..100) <= 72];
  array[int] of int: from = [1 + e div 4 | e in edges];
} in mdd(word, length(level), level, length(edges), from, [{1 + e mod 4} | e in edges],
  [if level[from[k]] = n then 0 else 8 * level[from[k]] - 7 + draw(line, k, 1..8) endif | k in index_set(from)]);
constraint forall(i in 1..n)(spells(i, row(cell, i)) /\ spells(n + i, col(cell, i)));
var int: objective :: add_to_output = sum(cell);
solve :: int_search(array1d(cell), first_fail, indomain_max) maximize objective;
