;; Adding to a set of many ranges, or taking from it, does not copy it.
(import (scheme base) (only (srfi 1) every fold iota) (srfi 14) (check))

(define codes (iota 200000 #x10000 2))

(define (size-after step start)
  (char-set-size (fold (lambda (code set) (step set code)) start codes)))

(define (adjoin-once set code)
  (let ((c (integer->char code)))
    (if (char-set-contains? set c) set (char-set-adjoin! set c))))

(expect (size-after adjoin-once (char-set)) 200000)
(expect (size-after (lambda (set code) (char-set-delete set (integer->char code))) char-set:full)
        912064)
(expect (size-after (lambda (set code) (char-set-union (ucs-range->char-set code (+ code 1)) set))
                    char-set:empty)
        200000)

;; The algebra agrees with logic on each side of the powers of two, where a set's parts meet.
(define probes
  (map integer->char '(0 30 31 32 33 511 512 8191 8192 #xd7ff #xe000 #x1ffff #x20000 #x10ffff)))

(define sets
  (list char-set:empty char-set:full char-set:letter (list->char-set probes)
        (ucs-range->char-set 31 8192) (ucs-range->char-set 32 #x20001)))

(define (agrees? operation logic)
  (define (on-pair a b)
    (let ((result (operation a b)))
      (every (lambda (c)
               (eq? (char-set-contains? result c)
                    (logic (char-set-contains? a c) (char-set-contains? b c))))
             probes)))
  (every (lambda (a) (every (lambda (b) (on-pair a b)) sets)) sets))

(expect (agrees? char-set-union (lambda (a? b?) (or a? b?))) #t)
(expect (agrees? char-set-intersection (lambda (a? b?) (and a? b?))) #t)
(expect (agrees? char-set-difference (lambda (a? b?) (and a? (not b?)))) #t)
(expect (agrees? char-set-xor (lambda (a? b?) (not (eq? a? b?)))) #t)
(expect (equal? (char-set->list (list->char-set (reverse probes))) probes) #t)

(define (with-complement set) (char-set-union set (char-set-complement set)))

(expect (apply char-set= char-set:full (map with-complement sets)) #t)
(report)
