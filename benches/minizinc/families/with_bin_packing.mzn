% Divides n items among 6 bins as evenly as possible.
include "../random.mzn";
include "bin_packing_load.mzn";

int: n;
array[1..n] of int: weight = reverse(sort([draw(1, i, 100..499) | i in 1..n]));
array[1..n] of var 1..6: bin;
array[1..6] of var 0..sum(weight): load;
constraint forall(i in 1..5)(bin[i] <= i);
constraint bin_packing_load(load, bin, weight);
var int: objective :: add_to_output = max(load);
solve :: int_search(bin, input_order, indomain_min) minimize objective;
