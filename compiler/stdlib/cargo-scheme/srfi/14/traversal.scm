;;; Looking at the members of a set, always in rising order.

(define (char-set-contains? set c)
  (cond ((not (char-set? set)) (wrong-type 'char-set-contains? "a char-set" set))
        ((not (char? c)) (wrong-type 'char-set-contains? "a character" c))
        (else (has? set c))))

(define (char-set-size set)
  (%trie-size (trie-of 'char-set-size set)))

;; Evaluates `step` with `c` bound to each member, for as long as `step` calls `next`, which takes
;; the new value of `result`. If it always does, the last `result` is returned.
(define-syntax walk-set
  (syntax-rules ()
    ((_ who set (c next (result initial)) step)
     (let ((trie (trie-of who set)))
       (let loop ((from 0) (result initial))
         (let ((code (%trie-next trie from)))
           (if code
               (let ((c (integer->char code))
                     (next (lambda (result) (loop (fx+ code 1) result))))
                 step)
               result)))))))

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

(define (cursor-from trie code)
  (or (%trie-next trie code) past-the-end))

(define (check-cursor who trie cursor)
  (unless (and (fixnum? cursor) (fx>=? cursor 0) (%trie-contains? trie cursor))
    (wrong-type who "a cursor at a member of the set" cursor)))

(define (char-set-cursor set)
  (cursor-from (trie-of 'char-set-cursor set) 0))

(define (char-set-ref set cursor)
  (check-cursor 'char-set-ref (trie-of 'char-set-ref set) cursor)
  (integer->char cursor))

(define (char-set-cursor-next set cursor)
  (let ((trie (trie-of 'char-set-cursor-next set)))
    (check-cursor 'char-set-cursor-next trie cursor)
    (cursor-from trie (fx+ cursor 1))))

(define (end-of-char-set? cursor)
  (unless (fixnum? cursor) (wrong-type 'end-of-char-set? "a cursor" cursor))
  (fx=? cursor past-the-end))
