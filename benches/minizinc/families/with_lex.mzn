% The most ones in an n by n matrix in which no four are the corners of a rectangle.
include "../random.mzn";
include "lex2.mzn";

int: n;
array[1..n, 1..n] of var 0..1: cell;
constraint forall(i, j in 1..n where i < j)(sum(k in 1..n)(min(cell[i, k], cell[j, k])) <= 1);
constraint lex2(cell);
var int: objective :: add_to_output = sum(cell);
solve :: int_search(array1d(cell), input_order, indomain_min) maximize objective;
