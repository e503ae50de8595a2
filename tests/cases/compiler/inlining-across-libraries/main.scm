; A procedure inlined into another library keeps its constants, its variables and its identity.
(import (scheme base) (check) (shapes) (relay))

(expect (eq? (token) (token)) #t)
(expect (eq? (token) same-token) #t)
(expect (eq? (token) (relayed-token)) #t)
(expect (eq? (token) ((hidden token))) #t)
(expect (eq? (token) (car (wrapped-token))) #t)
(expect (eq? (text) ((hidden text))) #t)
(expect (eq? (fresh-pair) (fresh-pair)) #f)
(expect (list (eq? twice relayed-twice) (eq? (hidden twice) (hidden relayed-twice))) (#t #t))
(expect (eq? (hidden first) (hidden car)) #t)

; An argument is evaluated once, however often its parameter is used.
(expect (effects (twice (note 1))) (1))
(expect (effects (ignore-second 0 (note 2))) (2))
(expect (let ((p (twice (list 1)))) (eq? (car p) (cdr p))) #t)
(expect (let ((a 1) (b 2)) (swap-arguments b a)) (1 2))
(expect-error (ignore-second 1 (car (hidden '()))))

(expect (let* ((before count) (result (bump-twice!))) (list before result count)) (0 2 2))
(expect (let* ((before (call-hook))) (set-hook! (lambda () 'second)) (list before (hook)))
        (first second))
(expect (let ((limit 0) (< >)) (below-limit? 41)) #t)
(expect (let ((n 100)) (map (adder 1) (list n ((adder n) n)))) (101 201))
(expect (list (optional 1) (optional 1 2) (optional) (optional 1 2 3)) (11 3 0 3))
(expect (list (my-even? 1001) (my-odd? 1001)) (#f #t))

(expect (let* ((p (origin)) (x (point-x p))) (set-point-x! p 5) (list x (point-x p))) (0 5))
(expect (map point? (list (origin) (vector 0 0) 'point)) (#t #f #f))
(expect-error (point-y (cons 1 2)))
(expect-error (twice 1 2))
(report)
