% The meanings that the reified globals share. They ask for no bounds and introduce no free
% variable, so they are right in every context.
include "cp_solve.mzn";

function var int: cp_count(array[int] of var int: x, int: value) =
  sum([bool2int(entry = value) | entry in x]);

predicate cp_all_among(array[int] of var int: x, array[int] of int: cover) =
  forall(entry in x)(entry in {value | value in cover});

% The load is greatest where some task starts.
predicate cp_loads_fit(array[int] of var int: s, array[int] of var int: d,
    array[int] of var bool: present, array[int] of var int: r, var int: capacity) =
  capacity >= 0 /\
  forall(j in index_set(s))(
    (present[j] /\ d[j] > 0) ->
    r[j] + sum(i in index_set(s) where i != j)(
      bool2int(present[i] /\ s[i] <= s[j] /\ s[j] < s[i] + d[i]) * r[i]) <= capacity);

predicate cp_tasks_apart(array[int] of var int: s, array[int] of var int: d,
    array[int] of var bool: present, bool: strict) =
  forall(duration in d)(duration >= 0) /\
  forall(i, j in index_set(s) where i < j)(
    not present[i] \/ not present[j] \/ (not strict /\ (d[i] = 0 \/ d[j] = 0)) \/
    s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]);

predicate cp_precedes(int: s, int: t, array[int] of var int: x) =
  forall(i in index_set(x))(x[i] != t \/ exists(j in index_set(x) where j < i)(x[j] = s));

% With many bins, the load is taken at each item's own bin.
predicate cp_bins_hold(int: c, array[int] of var int: bin, array[int] of int: w) =
  let {
    array[int] of var int: places = if cp_is_narrow(bin, 4 * length(bin))
      then [place | place in dom_array(bin)] else array1d(bin) endif;
  } in forall(place in places)(sum([w[i] * bool2int(bin[i] = place) | i in index_set(bin)]) <= c);

% Whether the solver can unroll an automaton over `x`.
test cp_unrolls(array[int] of var int: x, array[int, int] of int: d) =
  length(x) * length(d) <= 16000000;

% The cell of `d`, row by row, that each step of an automaton reads. Symbols are held within the
% alphabet, and a step to no state goes to the first, so that the walk exists in any case.
function array[int] of var int: cp_cells(array[int] of var int: x, array[int, int] of int: d,
    int: start) :: promise_total =
  let {
    set of int: S = index_set_2of2(d);
    array[int] of var int: column = [max(min(S), min(max(S), symbol)) - min(S) + 1 | symbol in x];
    array[int] of int: row = [(max(1, state) - 1) * card(S) | state in array1d(d)];
    array[1..length(x)] of var 1..length(d): cell;
    constraint forall(i in 1..length(x))(
      cell[i] = column[i] + if i = 1 then (start - 1) * card(S) else row[cell[i - 1]] endif);
  } in cell;

predicate cp_accepts(array[int] of var int: x, array[int, int] of int: d, int: start, set of int: F) =
  let {
    array[int] of var int: state = [start] ++ [array1d(d)[cell] | cell in cp_cells(x, d, start)];
  } in forall(symbol in x)(symbol in index_set_2of2(d)) /\ forall(now in state)(now > 0) /\
    state[length(state)] in F;

function var int: cp_cost(array[int] of var int: x, array[int, int] of int: d, int: start,
    array[int, int] of int: c) =
  sum([array1d(c)[cell] | cell in cp_cells(x, d, start)]);
