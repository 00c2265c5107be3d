include "cp_start.mzn";
include "fzn_stretched.mzn";

% A task that stops during downtime and goes on afterwards. Each row of `downtime` is a period from its
% first entry up to, but without, its second. If the task occurs, it starts with its first unit of
% work, works `work` units outside the periods, and ends with its last, at start + length. Without work
% it has length 0. The length is never negative.
predicate stretched(var opt int: start, var int: length, int: work, array[int, int] of int: downtime) =
  stretched([start], [length], [work], downtime);

% The same for several tasks, which then share one copy of the downtime.
predicate stretched(array[int] of var opt int: start, array[int] of var int: length,
    array[int] of int: work, array[int, int] of int: downtime) =
  assert(index_set(start) = index_set(length) /\ index_set(start) = index_set(work),
    "stretched: start, length and work must have the same index set") /\
  assert(card(index_set_1of2(downtime)) = 0 \/ card(index_set_2of2(downtime)) = 2,
    "stretched: downtime must have two columns") /\
  assert(forall(w in work)(w >= 0), "stretched: work must not be negative") /\
  fzn_stretched([cp_start(s) | s in start], array1d(length), [occurs(s) | s in start], array1d(work),
    [downtime[p, min(index_set_2of2(downtime))] | p in index_set_1of2(downtime)],
    [downtime[p, max(index_set_2of2(downtime))] | p in index_set_1of2(downtime)]);
