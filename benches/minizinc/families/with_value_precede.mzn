% The fewest colours for a random graph of n nodes, counted downwards.
include "../random.mzn";
include "value_precede_chain.mzn";

int: n;
array[1..n] of var 1..n div 3: colour;
constraint forall(i, j in 1..n where i < j /\ draw(i, j, 1..2) = 1)(colour[i] != colour[j]);
constraint value_precede_chain(reverse([c | c in 1..n div 3]), colour);
var int: objective :: add_to_output = n div 3 + 1 - min(colour);
solve :: int_search(colour, first_fail, indomain_max) minimize objective;
