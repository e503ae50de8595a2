#!ganz
(module motor (import) (export speed) (define speed 1))
