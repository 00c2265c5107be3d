include "cp_start.mzn";
include "fzn_longest_batch.mzn";

% Tasks on a batch resource whose batches last as long as their longest task. A task that occurs takes
% length[i] from start[i]. Tasks that overlap are of one family, start and end together, and their
% sizes add up to at most the capacity. The length of a batch is the largest duration among its tasks.
% At least setup[f, g] lies between a batch of family f and the next batch, of family g, also if f = g.
% A task of duration 0 takes no part, and has length 0 if it occurs. No length is negative.
predicate longest_batch(array[int] of var opt int: start, array[int] of var int: length,
    array[int] of int: family, array[int] of int: size, array[int] of int: duration,
    array[int, int] of int: setup, int: capacity) =
  assert(forall(indices in [index_set(length), index_set(family), index_set(size), index_set(duration)])(
      indices = index_set(start)),
    "longest_batch: start, length, family, size and duration must have the same index set") /\
  assert(index_set_1of2(setup) = index_set_2of2(setup) /\ forall(f in family)(f in index_set_1of2(setup)),
    "longest_batch: setup must have a row and a column for each family") /\
  assert(forall(n in array1d(size) ++ array1d(duration) ++ array1d(setup) ++ [capacity])(n >= 0),
    "longest_batch: sizes, durations, setups and the capacity must not be negative") /\
  fzn_longest_batch([cp_start(s) | s in start], array1d(length), [occurs(s) | s in start],
    array1d(family), array1d(size), array1d(duration), setup, capacity);
