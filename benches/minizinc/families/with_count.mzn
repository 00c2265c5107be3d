% A rota of n people for 7 days, with so many on each shift, at the least cost.
include "../random.mzn";
include "count.mzn";

int: n;
array[1..n, 1..7] of var 0..2: shift;
constraint forall(day in 1..7, kind in 1..2)(count(col(shift, day), kind, n div 3));
constraint forall(who in 1..n)(let { var 2..3: off } in count(row(shift, who), 0, off));
constraint forall(who in 1..n, day in 1..6)(shift[who, day] = 2 -> shift[who, day + 1] != 1);
var int: objective :: add_to_output =
  sum(who in 1..n, day in 1..7)([draw(7 * who + day, kind, 0..9) | kind in 0..2][1 + shift[who, day]]);
solve :: int_search(array1d(shift), input_order, indomain_min) minimize objective;
