; A guard or a call/cc inside a composable continuation works wherever that is called.
(import (scheme base) (check) (cargo-scheme prompts))

(define (wound name thunk)
  (dynamic-wind (lambda () (note (list 'enter name))) thunk (lambda () (note (list 'leave name)))))

(define guarded (reset (list (guard (e ((symbol? e) (list 'caught e))) (raise (shift k k))))))
(expect (list (guarded 'a) (guarded 'b)) (((caught a)) ((caught b))))
(expect (guard (e (#t (list 'caller e))) (guarded 1)) (caller 1))

; The segment has moved several times since the escape was captured.
(define (counter)
  (reset (call/cc (lambda (return)
                    (do ((i 0 (+ i 1))) (#f)
                      (when (shift k k) (return (list 'stopped i))))))))
(expect (cons 'here ((((counter) #f) #f) #t)) (here stopped 2))

(define nested
  (reset (wound 'outer (lambda () (guard (e (#t (note e))) (wound 'inner (lambda () (raise (shift k k)))))))))
(expect (effects (nested 'trouble))
        ((enter outer) (enter inner) (leave inner) trouble (leave outer)))

; Handlers that end in the moved segment leave the caller's in force.
(define (answering name thunk) (with-exception-handler (lambda (e) name) thunk))
(define after-handler
  (answering 'at-capture
             (lambda () (reset (answering 'inside (lambda () (shift k k))) (raise-continuable 0)))))
(expect (answering 'caller (lambda () (list (after-handler #f) (raise-continuable 0))))
        (caller caller))

(define in-handler
  (reset (with-exception-handler (lambda (e) (if (eq? e 'pause) (shift k k) 'inside))
           (lambda () (let ((first (raise-continuable 'pause))) (list first (raise-continuable 0)))))))
(expect (answering 'caller (lambda () (let ((result (in-handler 1))) (list result (raise-continuable 0)))))
        ((1 inside) caller))

; Each call has a binding of its own, even inside another.
(define level (make-parameter 'top))
(define bound (reset (parameterize ((level 'bound)) (let ((thunk (shift k k))) (list (thunk) (level))))))
(expect (list (bound (lambda () (level 'set) (bound level))) (level)) (((bound bound) set) top))

; A prompt inside the continuation comes with it.
(define red (make-continuation-prompt-tag 'red))
(define with-red (reset (list 'outside (reset-at red (list 'inside (shift-at red k (k (shift j j))))))))
(expect (with-red 1) (outside (inside 1)))
(expect (call-with-values (lambda () ((reset (shift k k)) 1 2)) list) (1 2))
(expect-error (shift k 1))
(expect-error (call-with-continuation-prompt 1))
(report)
