; Reading a variable before its definition has run is an error, and reading it after is not.
(import (scheme base) (check))

(expect-error (letrec ((a (list b)) (b (hidden 1))) a))
(expect-error (letrec* ((a (+ a 1))) a))
(expect-error (let () (define (get) late) (define early (get)) (define late (hidden 1)) early))
(expect-error (let () (define early ((hidden (lambda () late)))) (define late (list 1)) early))
(expect (let () (define (get) late) (define late (hidden 1)) (define early (get)) early) 1)
(expect (let () (define early (if (hidden #f) late 0)) (define late (hidden 1)) (list early late))
        (0 1))
(expect (letrec ((ones (cons 1 (lambda () ones)))) (car ((cdr ((cdr ones)))))) 1)

(define (get-late) late)
(define (call-late) (late-procedure))
(expect-error (get-late))
(expect-error (call-late))
(define late (list 'late))
(define late-procedure (let ((result (list 'called))) (lambda () result)))
(expect (get-late) (late))
(expect (call-late) (called))

; A second definition at the top level assigns.
(define (version) 1)
(define (get-version) (version))
(expect (get-version) 1)
(define (version) 2)
(expect (get-version) 2)

; A continuation may run a top-level definition again.
(define again #f)
(define twice-defined (call/cc (lambda (k) (set! again k) 'first)))
(define (get-twice-defined) twice-defined)
(when (eq? (get-twice-defined) 'first) (again 'second))
(expect (get-twice-defined) second)
(report)
