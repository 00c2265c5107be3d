include "decomposed_longest_batch.mzn";

predicate fzn_longest_batch(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  decomposed_longest_batch(start, length, present, family, size, duration, setup, capacity);
