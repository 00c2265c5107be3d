include "cp_solve.mzn";
include "decomposed_batch.mzn";

predicate fzn_batch(array[int] of var int: start, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  cp_batch(start, [f - cp_first(index_set(duration)) | f in family], size, duration,
    array1d(setup), capacity);

predicate fzn_batch_reif(array[int] of var int: start, array[int] of int: family,
    array[int] of int: size, array[int] of int: duration, array[int, int] of int: setup,
    int: capacity, var bool: b) =
  b <-> decomposed_batch(start, family, size, duration, setup, capacity);
