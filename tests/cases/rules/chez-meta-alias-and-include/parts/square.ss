'ignored
(* side side)
