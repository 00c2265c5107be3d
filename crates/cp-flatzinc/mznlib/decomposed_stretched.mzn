% The decomposition of `stretched`: for reification, and for solvers that do not have it.

predicate decomposed_stretched(array[int] of var int: start, array[int] of var int: length,
    array[int] of var bool: present, array[int] of int: work, array[int] of int: from,
    array[int] of int: to) =
  let {
    array[int] of int: opens = sort([from[p] | p in index_set(from) where from[p] < to[p]]);
    array[int] of int: closes = sort([to[p] | p in index_set(from) where from[p] < to[p]]);
    % The same time in periods that do not overlap.
    array[int] of int: cut = [if p = 1 then opens[p] else max(opens[p], closes[p - 1]) endif
      | p in index_set(opens)];
  } in
  forall(i in index_set(start))(
    let { var int: end = start[i] + length[i] } in
    length[i] >= 0 /\
    (present[i] ->
      if work[i] = 0 then length[i] = 0
      else
        forall(p in index_set(cut))(
          (start[i] < cut[p] \/ start[i] >= closes[p]) /\ (end <= cut[p] \/ end > closes[p])) /\
        length[i] = work[i] +
          sum(p in index_set(cut))((closes[p] - cut[p]) * bool2int(start[i] < cut[p] /\ end > cut[p]))
      endif)
  );
