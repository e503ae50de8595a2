;;; A module's name is in the same name space as variables, but has no value.

(module clock ())
(display clock)
