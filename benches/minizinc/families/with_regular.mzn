% An n by n square whose rows and columns are words of random automata, with the greatest sum.
include "../random.mzn";
include "regular.mzn";

int: n;
array[1..n, 1..n] of var 1..4: cell;
predicate spells(int: line, array[int] of var int: word) = regular(word, 20, 4,
  array2d(1..20, 1..4, [draw(line, k, 1..20) * bool2int(k <= 4 \/ draw(k, line, 1..100) <= 72) | k in 1..80]), 1, 1..20);
constraint forall(i in 1..n)(spells(i, row(cell, i)) /\ spells(n + i, col(cell, i)));
var int: objective :: add_to_output = sum(cell);
solve :: int_search(array1d(cell), first_fail, indomain_max) maximize objective;
