% The most profit from n items under two limits on weight.
include "../random.mzn";
include "knapsack.mzn";

int: n;
array[1..n] of var 0..1: taken;
var 0..100 * n: objective :: add_to_output;
constraint forall(limit in 1..2)(let { var 0..25 * n: weight } in
  knapsack([draw(limit, i, 1..99) | i in 1..n], [draw(3, i, 1..99) | i in 1..n], taken, weight, objective));
solve :: int_search(taken, input_order, indomain_max) maximize objective;
