% At most one edge of a node fits. The walk is at 0 once none did, and at N + 1 at the terminal.
predicate fzn_mdd_reif(array[int] of var int: x, int: N, array[int] of int: level, int: E,
    array[int] of int: from, array[int] of set of int: label, array[int] of int: to, var bool: b) =
  let {
    array[int] of var int: word = array1d(x);
    array[1..length(x) + 1] of var 0..N + 1: walk;
  } in
    walk[1] = 1 /\
    forall(i in 1..length(x))(walk[i + 1] = sum([if to[e] = 0 then N + 1 else to[e] endif *
      bool2int(walk[i] = from[e] /\ word[i] in label[e]) | e in 1..E where level[from[e]] = i])) /\
    (b <-> walk[length(x) + 1] = N + 1);
