% The fewest queens that attack every square of an n by n board.
include "../random.mzn";
include "nvalue.mzn";

int: n;
array[0..n * n - 1] of var 0..n * n - 1: attacker;
constraint forall(s in 0..n * n - 1)(attacker[s] in {t | t in 0..n * n - 1 where
  s div n = t div n \/ s mod n = t mod n \/ abs(s div n - t div n) = abs(s mod n - t mod n)});
var 1..n: objective :: add_to_output;
constraint nvalue(objective, attacker);
solve :: int_search(attacker, first_fail, indomain_min) minimize objective;
