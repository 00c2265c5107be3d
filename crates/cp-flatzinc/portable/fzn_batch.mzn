include "decomposed_batch.mzn";

predicate fzn_batch(array[int] of var int: start, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  decomposed_batch(start, family, size, duration, setup, capacity);
