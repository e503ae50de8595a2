;;; Looking at the members of a set, always in rising order.

(define (char-set-contains? set c)
  (cond ((not (char-set? set)) (wrong-type 'char-set-contains? "a char-set" set))
        ((not (char? c)) (wrong-type 'char-set-contains? "a character" c))
        (else (has? set c))))

(define (char-set-size set)
  (let ((edges (edges-of 'char-set-size set)))
    (do ((index 0 (fx+ index 2))
         (size 0 (fx+ size (fx- (vector-ref edges (fx+ index 1)) (vector-ref edges index)))))
        ((fx=? index (vector-length edges)) size))))

;; Evaluates `step` with `c` bound to each member, for as long as `step` calls `next`, which takes
;; the new value of `result`. If it always does, the last `result` is returned.
(define-syntax walk-set
  (syntax-rules ()
    ((_ who set (c next (result initial)) step)
     (let ((edges (edges-of who set)))
       (let loop ((code 0) (end 0) (index 0) (result initial))
         (cond ((fx<? code end)
                (let ((c (integer->char code))
                      (next (lambda (result) (loop (fx+ code 1) end index result))))
                  step))
               ((fx<? index (vector-length edges))
                (loop (vector-ref edges index) (vector-ref edges (fx+ index 1)) (fx+ index 2)
                      result))
               (else result)))))))

(define (fold-set who combine initial set)
  (walk-set who set (c next (result initial))
    (next (combine c result))))

(define (char-set-fold combine initial set)
  (check-procedure 'char-set-fold combine)
  (fold-set 'char-set-fold combine initial set))

(define (char-set-for-each f set)
  (check-procedure 'char-set-for-each f)
  (fold-set 'char-set-for-each (lambda (c nothing) (f c) nothing) (if #f #f) set))

(define (char-set-count test set)
  (check-procedure 'char-set-count test)
  (fold-set 'char-set-count (lambda (c total) (if (test c) (fx+ total 1) total)) 0 set))

(define (char-set->list set)
  (reverse (fold-set 'char-set->list cons '() set)))

(define (char-set->string set)
  (list->string (reverse (fold-set 'char-set->string cons '() set))))

(define (char-set-any test set)
  (check-procedure 'char-set-any test)
  (walk-set 'char-set-any set (c next (result #f))
    (or (test c) (next #f))))

(define (char-set-every test set)
  (check-procedure 'char-set-every test)
  (walk-set 'char-set-every set (c next (result #t))
    (let ((result (test c)))
      (and result (next result)))))

;;; Cursors. A cursor is the code point of a member, or `past-the-end`.

(define past-the-end -1)

(define (cursor-from edges code)
  (let ((behind (%edges-up-to edges code)))
    (cond ((fxodd? behind) code)
          ((fx<? behind (vector-length edges)) (vector-ref edges behind))
          (else past-the-end))))

(define (check-cursor who edges cursor)
  (unless (and (fixnum? cursor) (fxodd? (%edges-up-to edges cursor)))
    (wrong-type who "a cursor at a member of the set" cursor)))

(define (char-set-cursor set)
  (cursor-from (edges-of 'char-set-cursor set) 0))

(define (char-set-ref set cursor)
  (check-cursor 'char-set-ref (edges-of 'char-set-ref set) cursor)
  (integer->char cursor))

(define (char-set-cursor-next set cursor)
  (let ((edges (edges-of 'char-set-cursor-next set)))
    (check-cursor 'char-set-cursor-next edges cursor)
    (cursor-from edges (fx+ cursor 1))))

(define (end-of-char-set? cursor)
  (unless (fixnum? cursor) (wrong-type 'end-of-char-set? "a cursor" cursor))
  (fx=? cursor past-the-end))
