% The decomposition of `longest_batch`: for reification, and for solvers that do not have it.

predicate decomposed_longest_batch(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: family, array[int] of int: size,
    array[int] of int: duration, array[int, int] of int: setup, int: capacity) =
  let {
    set of int: Used = {i | i in index_set(start) where duration[i] > 0};
    % If no detour through a third batch is shorter, a setup separates all pairs, not only neighbours.
    bool: direct = forall(f, g, h in {family[i] | i in Used})(setup[f, h] <= setup[f, g] + 1 + setup[g, h]);
  } in
  forall(i in index_set(start))(length[i] >= 0) /\
  forall(i in index_set(start) diff Used)(present[i] -> length[i] = 0) /\
  forall(i in Used)(
    let { set of int: Kin = {j | j in Used where family[j] = family[i]} } in
    present[i] -> (
      exists(j in Kin where duration[j] >= duration[i])(
        present[j] /\ start[j] = start[i] /\ length[i] = duration[j]) /\
      sum(j in Kin)(size[j] * bool2int(present[j] /\ start[j] = start[i])) <= capacity)
  ) /\
  forall(i, j in Used where i < j)(
    not present[i] \/ not present[j] \/
    (family[i] = family[j] /\ start[i] = start[j] /\ length[i] = length[j]) \/
    exists(first, second in {i, j} where first != second)(
      start[first] + length[first] + setup[family[first], family[second]] <= start[second] \/
      if direct then false
      else exists(k in Used diff {i, j})(present[k] /\ start[first] < start[k] /\ start[k] < start[second]) endif)
  );
