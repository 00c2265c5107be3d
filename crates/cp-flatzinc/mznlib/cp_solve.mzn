% The constraints that cp-solve implements itself. FlatZinc arrays start at 1, so a `first` argument
% gives the first index that an array had in the model.

include "cp_start.mzn";

predicate cp_table(array[int] of var int: x, array[int] of int: cells);
predicate cp_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);
predicate cp_all_different(array[int] of var int: x, array[int] of int: except);
predicate cp_symmetric_all_different(array[int] of var int: x, int: first);
predicate cp_circuit(array[int] of var int: x, int: first);
predicate cp_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts,
                         bool: closed);
predicate cp_cardinality_bounds(array[int] of var int: x, array[int] of int: cover, array[int] of int: least,
                                array[int] of int: most, bool: closed);
predicate cp_network_flow(array[int] of int: tails, array[int] of int: heads, array[int] of var int: flow,
                          array[int] of int: balance, int: first);
predicate cp_network_flow_cost(array[int] of int: tails, array[int] of int: heads, array[int] of var int: flow,
                               array[int] of int: weight, array[int] of int: balance, int: first, var int: cost);
predicate cp_disjunctive(array[int] of var int: s, array[int] of var int: d, array[int] of var bool: present,
                         bool: strict);
predicate cp_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var bool: present,
                        array[int] of var int: r, var int: b);
% Families count from 0, and `setup` is the matrix row by row.
predicate cp_batch(array[int] of var int: start, array[int] of int: family, array[int] of int: size,
                   array[int] of int: duration, array[int] of int: setup, int: capacity);

function int: cp_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;
