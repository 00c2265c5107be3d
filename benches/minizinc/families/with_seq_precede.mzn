% The fewest colours for a random graph of n nodes.
include "../random.mzn";
include "seq_precede_chain.mzn";

int: n;
array[1..n] of var 1..n div 3: colour;
constraint forall(i, j in 1..n where i < j /\ draw(i, j, 1..2) = 1)(colour[i] != colour[j]);
constraint seq_precede_chain(colour);
var int: objective :: add_to_output = max(colour);
solve :: int_search(colour, first_fail, indomain_min) minimize objective;
