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
predicate cp_count_eq(array[int] of var int: x, var int: value, var int: n);
predicate cp_among(array[int] of var int: x, set of int: values, var int: n);
predicate cp_nvalue(array[int] of var int: x, var int: n);
predicate cp_lex(array[int] of var int: x, array[int] of var int: y, bool: strict);
predicate cp_value_precede(array[int] of var int: x, array[int] of int: chain);
predicate cp_seq_precede(array[int] of var int: x);
% `next` has a row of `width` symbols for each state. States count from 1, and 0 is no state.
predicate cp_regular(array[int] of var int: x, int: first, int: width, int: start, set of int: accepting,
                     array[int] of int: next);
predicate cp_cost_regular(array[int] of var int: x, int: first, int: width, int: start, set of int: accepting,
                          array[int] of int: next, array[int] of int: cost, var int: total);
% Each edge bears the values `least..most`. The root is node 1, and the terminal node 0.
predicate cp_mdd(array[int] of var int: x, array[int] of int: from, array[int] of int: least,
                 array[int] of int: most, array[int] of int: to);
predicate cp_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx,
                   array[int] of var int: dy, bool: strict);
predicate cp_bin_packing(array[int] of var int: bin, array[int] of int: w, array[int] of var int: load, int: first);
predicate cp_knapsack(array[int] of var int: x, array[int] of int: w, array[int] of int: p, var int: weight,
                      var int: profit);
predicate cp_subcircuit(array[int] of var int: x, int: first);

% On a global that has both forms, these overrule the solver's choice.
annotation cp_propagator;
annotation cp_decomposition;

% Whether there are variables, and all their values lie less than `width` apart.
test cp_is_narrow(array[int] of var int: x, int: width) =
  if length(x) > 0 /\ forall(entry in x)(has_bounds(entry))
  then ub_array(x) - lb_array(x) < width else false endif;

% The first and the last value of each range of a set.
function array[int] of int: cp_ends(set of int: values) =
  if card(values) = 0 then [] else set_to_ranges(values) endif;

function int: cp_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;
