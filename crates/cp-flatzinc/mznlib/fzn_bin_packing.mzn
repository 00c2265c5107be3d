include "cp_decompositions.mzn";

predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  if cp_is_narrow(bin, 4 * length(bin) + 1000) then
    let { array[lb_array(bin)..ub_array(bin)] of var 0..c: load }
    in cp_bin_packing(bin, w, load, lb_array(bin))
  else cp_bins_hold(c, bin, w) endif;
