#!tower
(module hen () (begin-for-syntax (import egg)))
