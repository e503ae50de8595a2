(module motor (speed) (define speed 1))
