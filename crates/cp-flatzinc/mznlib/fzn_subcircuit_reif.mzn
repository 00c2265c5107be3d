% The walk from the last visited node first returns after as many steps as nodes are visited.
% Successors are held within the nodes, so that the walk exists in any case.
predicate fzn_subcircuit_reif(array[int] of var int: x, var bool: b) =
  if length(x) = 0 then b
  else let {
    int: n = length(x);
    int: first = min(index_set(x));
    int: last = max(index_set(x));
    array[first..last] of var first..last: next =
      array1d(first..last, [max(first, min(last, node)) | node in x]);
    var 0..n: visited = sum([bool2int(next[node] != node) | node in first..last]);
    array[0..n] of var first..last: walk;
  } in
    walk[0] = max([first + (node - first) * bool2int(next[node] != node) | node in first..last]) /\
    forall(step in 1..n)(walk[step] = next[walk[step - 1]]) /\
    (b <-> forall(node in x)(node in first..last) /\
      forall(step in 1..n)(step <= visited -> (walk[step] = walk[0] <-> step = visited)))
  endif;
