(module counter (place) (define place 'chez))
