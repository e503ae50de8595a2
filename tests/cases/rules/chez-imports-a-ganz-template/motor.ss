#!ganz
(module motor (import fuel) (export speed) (define speed (* 2 fuel)))
