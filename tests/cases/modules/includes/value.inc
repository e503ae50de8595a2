(note 'included)
(* x 2)
