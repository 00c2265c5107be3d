% The shortest strip of breadth 12 that holds n rectangles.
include "../random.mzn";
include "diffn.mzn";

int: n;
array[1..n] of int: length = reverse(sort([draw(1, i, 2..8) | i in 1..n]));
array[1..n] of int: breadth = [draw(2, i, 2..7) | i in 1..n];
array[1..n] of var 0..sum(length): x;
array[1..n] of var 0..12: y;
var 0..sum(length): objective :: add_to_output;
constraint forall(i in 1..n)(x[i] + length[i] <= objective /\ y[i] + breadth[i] <= 12);
constraint diffn(x, y, length, breadth);
solve :: int_search(x ++ y ++ [objective], input_order, indomain_min) minimize objective;
