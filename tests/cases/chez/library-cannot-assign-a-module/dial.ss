(module dial (level) (define level 1))
