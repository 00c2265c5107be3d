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
