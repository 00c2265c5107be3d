% `deopt` is an error for a start that is known to be absent.
function var int: cp_start(var opt int: start) =
  if is_fixed(occurs(start)) /\ not fix(occurs(start)) then 0 else deopt(start) endif;
