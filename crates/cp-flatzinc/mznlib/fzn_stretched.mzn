include "decomposed_stretched.mzn";

predicate cp_stretched(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: work, array[int] of int: from,
    array[int] of int: to);

predicate fzn_stretched(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: work, array[int] of int: from,
    array[int] of int: to) =
  cp_stretched(start, length, present, work, from, to);

predicate fzn_stretched_reif(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: work, array[int] of int: from,
    array[int] of int: to, var bool: b) =
  b <-> decomposed_stretched(start, length, present, work, from, to);
