#!tower
(module egg () (import hen))
