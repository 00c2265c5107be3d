% A round through some of n places on a sparse map, for the most prizes less travel.
include "../random.mzn";
include "subcircuit.mzn";

int: n;
array[1..n] of var 1..n: next;
constraint forall(i in 1..n)(next[i] in {i} union {draw(i, k, 1..n) | k in 1..4});
constraint subcircuit(next);
var int: objective :: add_to_output =
  sum(i in 1..n)([if i = j then 0 else draw(n + i, j, -10..20) endif | j in 1..n][next[i]]);
solve :: int_search(next, first_fail, indomain_min) maximize objective;
