% Three people share three shifts for n days, each with rules and costs of their own.
include "../random.mzn";
include "cost_regular.mzn";
include "alldifferent.mzn";

int: n;
array[1..3, 1..n] of var 1..3: shift;
array[1..3] of var 0..9 * n: cost;
constraint forall(who in 1..3)(cost_regular(row(shift, who), 12, 3,
  array2d(1..12, 1..3, [draw(who, k, 0..12) | k in 1..36]), 1, 1..12,
  array2d(1..12, 1..3, [draw(who + 3, k, 0..9) | k in 1..36]), cost[who]));
constraint forall(day in 1..n)(alldifferent(col(shift, day)));
var int: objective :: add_to_output = sum(cost);
solve :: int_search([shift[who, day] | day in 1..n, who in 1..3], input_order, indomain_min) minimize objective;
