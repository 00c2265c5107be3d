include "cp_solve.mzn";
include "decomposed_longest_batch.mzn";

% Families count from 0, and `setup` is the matrix row by row.
predicate cp_longest_batch(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int] of int: setup, int: capacity);

predicate fzn_longest_batch(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  cp_longest_batch(start, length, present, [f - cp_first(index_set_1of2(setup)) | f in family], size,
    duration, array1d(setup), capacity);

predicate fzn_longest_batch_reif(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity, var bool: b) =
  b <-> decomposed_longest_batch(start, length, present, family, size, duration, setup, capacity);
