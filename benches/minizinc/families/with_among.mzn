% Car sequencing: n cars of 6 kinds in a row, with few of each option in each stretch.
include "../random.mzn";
include "among.mzn";
include "global_cardinality.mzn";

int: n;
array[1..4] of set of int: option = [{1, 5, 6}, {3, 4, 6}, {1, 5}, {1, 2, 4}];
array[1..4] of int: most = [1, 2, 1, 2];
array[1..4] of int: stretch = [2, 3, 3, 5];
array[1..n] of var 1..6: car;
array[1..6] of var 0..n: built;
constraint global_cardinality(car, [1, 2, 3, 4, 5, 6], built) :: bounds;
constraint forall(o in 1..4, i in 1..n - stretch[o] + 1)(
  let { var 0..most[o]: found } in among(found, car[i..i + stretch[o] - 1], option[o]));
var int: objective :: add_to_output = sum(i in 1..n)([5, 2, 1, 4, 4, 4][car[i]]);
solve :: int_search(car, input_order, indomain_min) maximize objective;
