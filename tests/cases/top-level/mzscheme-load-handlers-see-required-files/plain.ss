(define shout 'LOUD)
