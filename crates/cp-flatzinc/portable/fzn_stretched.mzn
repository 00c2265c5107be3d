include "decomposed_stretched.mzn";

predicate fzn_stretched(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: work, array[int] of int: from,
    array[int] of int: to) =
  decomposed_stretched(start, length, present, work, from, to);
