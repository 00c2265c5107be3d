% Set variables become Booleans.
include "nosets.mzn";

% No half-reified form (`_imp`) is declared, although the solver reads them. MiniZinc would use them
% wherever it takes a context for positive, and it errs: under a product or in an index, and in
% version 2.10 in any integer or array argument, such as that of `abs` or `xorall`.

predicate array_bool_xor_reif(array[int] of var bool: as, var bool: r);

% MiniZinc 2.10 drops its own `xorall` if that is first reified and then found to be true.
predicate xorall(array[int] of var bool: x) = array_bool_xor(array1d(x));
predicate xorall(array[int, int] of var bool: x) = array_bool_xor(array1d(x));
predicate xorall(array[int, int, int] of var bool: x) = array_bool_xor(array1d(x));
predicate xorall(array[int, int, int, int] of var bool: x) = array_bool_xor(array1d(x));
predicate xorall(array[int, int, int, int, int] of var bool: x) = array_bool_xor(array1d(x));
predicate xorall(array[int, int, int, int, int, int] of var bool: x) = array_bool_xor(array1d(x));
