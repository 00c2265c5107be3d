include "cp_solve.mzn";

predicate fzn_nvalue_reif(var int: n, array[int] of var int: x, var bool: b) =
  b <-> n = if cp_is_narrow(x, 4 * length(x))
    then sum([bool2int(exists(entry in x)(entry = value)) | value in dom_array(x)])
    else sum([bool2int(forall(j in index_set(x) where j < i)(x[j] != x[i])) | i in index_set(x)])
  endif;
