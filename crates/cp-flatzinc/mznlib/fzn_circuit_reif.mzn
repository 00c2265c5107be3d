% The walk from the first node first returns after as many steps as there are nodes. Successors are
% held within the nodes, so that the walk exists whether or not they form a circuit.
predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) =
  if length(x) <= 1 then b <-> length(x) = 0
  else let {
    int: n = length(x);
    int: first = min(index_set(x));
    int: last = max(index_set(x));
    array[first..last] of var first..last: next =
      array1d(first..last, [max(first, min(last, node)) | node in x]);
    array[1..n] of var first..last: walk;
  } in
    walk[1] = next[first] /\
    forall(step in 2..n)(walk[step] = next[walk[step - 1]]) /\
    (b <-> forall(node in x)(node in first..last) /\
      forall(step in 1..n - 1)(walk[step] != first) /\ walk[n] = first)
  endif;
