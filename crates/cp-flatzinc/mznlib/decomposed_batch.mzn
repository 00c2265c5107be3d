% The decomposition of `batch`: for reification, and for solvers that do not have it.
include "cumulative.mzn";

predicate decomposed_batch(array[int] of var int: start, array[int] of int: family,
    array[int] of int: size, array[int] of int: duration, array[int, int] of int: setup,
    int: capacity) =
  let {
    set of int: Used = {i | i in index_set(start) where duration[family[i]] > 0};
    % If no detour through a third family is shorter, a setup separates all pairs, not only neighbours.
    bool: direct = forall(f, g, h in {family[i] | i in Used})(
      setup[f, h] <= setup[f, g] + duration[g] + setup[g, h]);
  } in
  forall(i, j in Used where i < j)(
    (family[i] = family[j] /\ start[i] = start[j]) \/
    exists(first, second in {i, j} where first != second)(
      start[first] + duration[family[first]] + setup[family[first], family[second]] <= start[second] \/
      if direct then false
      else exists(k in Used diff {i, j})(start[first] < start[k] /\ start[k] < start[second]) endif)
  ) /\
  cumulative([start[i] | i in Used], [duration[family[i]] | i in Used], [size[i] | i in Used], capacity);
