(import (chezscheme) (check))

(define (collect-all) (collect (collect-maximum-generation)))
(define (fresh x) (list (hidden x)))

(define (drain guardian)
  (let ((x (guardian)))
    (if x (cons x (drain guardian)) '())))

(define guardian (make-guardian))
(define kept (fresh 'kept))

(expect (list (guardian? guardian) (guardian? car)) (#t #f))
(guardian kept)
(guardian (fresh 1) 'representative)
(collect-all)
(expect (drain guardian) (representative))

;; What comes back is whole, comes once for each registration, and keeps its weak references.
(define weak (let ((x (fresh 2))) (guardian x) (guardian x) (weak-cons x '())))
(collect-all)
(expect (list (car weak)) ((2)))
(expect (drain guardian) ((2) (2)))

;; One that outlives some collections is still watched.
(set! kept #f)
(collect-all)
(expect (drain guardian) ((kept)))

;; A guardian may itself come back, with what it guards.
(let ((inner (make-guardian)))
  (inner (fresh 3))
  (guardian inner))
(collect-all)
(expect ((guardian)) (3))

(let ((other (make-guardian)) (x (fresh 4)))
  (other x)
  (expect (unregister-guardian other) ((4)))
  (expect (unregister-guardian other) ()))

;; The request handler runs as the program allocates, which is how programs finalise.
(define finalised 0)
(parameterize ((collect-request-handler
                (lambda ()
                  (collect)
                  (set! finalised (+ finalised (length (drain guardian)))))))
  (let loop ()
    (guardian (make-vector 1000))
    (when (= finalised 0) (loop))))
(expect (> finalised 0) #t)

(let ((x (fresh 5)))
  (lock-object x)
  (expect (locked-object? x) #t)
  (unlock-object x)
  (expect (locked-object? x) #f))
(report)
