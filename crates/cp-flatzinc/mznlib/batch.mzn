include "cp_start.mzn";
include "fzn_batch.mzn";
include "fzn_longest_batch.mzn";

% Tasks on a batch resource, such as an oven. Task i takes duration[family[i]]. Tasks that overlap
% are of one family and start together, and their sizes add up to at most the capacity. At least
% setup[f, g] lies between a batch of family f and the next batch, of family g. A task whose family
% has duration 0 takes no part.
predicate batch(array[int] of var int: start, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  cp_batch_arguments(index_set(start), family, size, duration, setup, capacity) /\
  fzn_batch(start, family, size, duration, setup, capacity);

% The same for optional tasks, such as those that choose among ovens.
predicate batch(array[int] of var opt int: start, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  assert(cp_batch_arguments(index_set(start), family, size, duration, setup, capacity) /\
      forall(f in index_set(duration))(setup[f, f] = 0),
    "batch: the setup within a family must be 0",
    let { array[int] of int: length = [duration[f] | f in family] } in
    fzn_longest_batch([cp_start(s) | s in start], length, [occurs(s) | s in start], array1d(family),
      array1d(size), length, setup, capacity));

test cp_batch_arguments(set of int: tasks, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  assert(tasks = index_set(family) /\ tasks = index_set(size),
    "batch: start, family and size must have the same index set") /\
  assert(index_set_1of2(setup) = index_set(duration) /\ index_set_2of2(setup) = index_set(duration),
    "batch: setup must have a row and a column for each family") /\
  assert(forall(f in family)(f in index_set(duration)), "batch: a family has no duration") /\
  assert(forall(n in size ++ duration ++ array1d(setup) ++ [capacity])(n >= 0),
    "batch: sizes, durations, setups and the capacity must not be negative");
