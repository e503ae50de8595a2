;; What the collector may take, and what it must keep.
(import (chezscheme) (check))

(define (fresh name) (hidden (list name)))
(define kept (fresh 'kept))

;; The value of (make), as it is after a collection.
(define (collected make)
  (let ((result ((hidden make))))
    (collect)
    result))

;;; Pairs

(expect (collected (lambda () (weak-cons (fresh 'a) (fresh 'b)))) (#!bwp b))
(expect (collected (lambda () (ephemeron-cons (fresh 'a) (fresh 'b)))) (#!bwp . #!bwp))
(expect (collected (lambda () (ephemeron-cons kept (fresh 'b)))) ((kept) b))
(expect (collected (lambda () (let ((key (fresh 'a))) (weak-cons key key)))) ((a) a))
(expect (collected (lambda () (let ((key (fresh 'a))) (ephemeron-cons key key)))) (#!bwp . #!bwp))
(expect (collected (lambda () (list (weak-cons 1 2) (ephemeron-cons #\a "b"))))
        ((1 . 2) (#\a . "b")))
(expect (eq? car (car (collected (lambda () (weak-cons car 1))))) #t)
(expect (collected (lambda () (weak-cons (hidden (make-vector 50000 0)) 1))) (#!bwp . 1))
(expect
 (let ((pairs (collected (lambda () (list (weak-cons 1 2) (ephemeron-cons 1 2) (cons 1 2))))))
          (list (map weak-pair? pairs) (map ephemeron-pair? pairs)))
        ((#t #f #f) (#f #t #f)))

;; An old pair stays weak when it is given another key.
(expect (let ((pair (collected (lambda () (weak-cons 1 2)))))
          (collected (lambda () (set-car! pair (fresh 'a)) pair)))
        (#!bwp . 2))

;; A key that dies young needs no major collection.
(expect (let ((pair ((hidden (lambda () (weak-cons (fresh 'a) 1))))))
          (let churn ((rounds 0))
            (cond ((bwp-object? (car pair)) 'broken)
                  ((< rounds 100000) (hidden (make-vector 100 0)) (churn (+ rounds 1)))
                  (else 'kept))))
        broken)

;; Each value is the key of the next, and the last is held by nothing else.
(define (chain-from key)
  (let loop ((key key) (links '()) (count 0))
    (if (= count 2000)
        links
        (let ((next (fresh count)))
          (loop next (cons (ephemeron-cons key next) links) (+ count 1))))))

(expect (car (collected (lambda () (chain-from kept)))) ((1998) 1999))
(expect (car (collected (lambda () (chain-from (fresh 'a))))) (#!bwp . #!bwp))

;; An ephemeron that only another's value holds.
(expect (cdr (collected (lambda () (ephemeron-cons kept (ephemeron-cons kept (fresh 'inner))))))
        ((kept) inner))

;;; Tables

(define (first-hash key) (equal-hash (car key)))

(define weak-makers
  (list make-weak-eq-hashtable make-weak-eqv-hashtable
        (lambda () (make-weak-hashtable equal-hash equal?))
        (lambda () (make-weak-hashtable first-hash eq?))))

(define ephemeron-makers
  (list make-ephemeron-eq-hashtable make-ephemeron-eqv-hashtable
        (lambda () (make-ephemeron-hashtable equal-hash equal?))
        (lambda () (make-ephemeron-hashtable first-hash eq?))))

;; For each sort of table: its size, keys and value of `kept`, after `add!` has given it other keys.
(define (survivors makers add! finish)
  (map (lambda (make)
         (let ((table (collected (lambda ()
                                   (let ((table (make)))
                                     (do ((n 0 (+ n 1))) ((= n 50))
                                       (when (= n 25) (hashtable-set! table kept (fresh 'v)))
                                       (add! table (fresh n)))
                                     (finish table))))))
           (list (hashtable-size table)
                 (vector-length (hashtable-keys table))
                 (hashtable-ref table kept #f))))
       makers))

(define (add-plainly! table key) (hashtable-set! table key 0))
(define (add-to-itself! table key) (hashtable-set! table key (list key)))
(define (add-by-cell! table key) (hashtable-cell table key 0))

(define-syntax expect-survivors
  (syntax-rules ()
    ((_ count makers add! finish)
     (expect (survivors makers add! finish)
             ((count count (v)) (count count (v)) (count count (v)) (count count (v)))))))

(expect-survivors 1 weak-makers add-plainly! values)
(expect-survivors 1 weak-makers add-plainly! hashtable-copy)
(expect-survivors 1 weak-makers add-by-cell! values)
(expect-survivors 51 weak-makers add-to-itself! values)
(expect-survivors 1 ephemeron-makers add-to-itself! values)
(expect-survivors 1 ephemeron-makers add-to-itself! hashtable-copy)
(expect-survivors 1 ephemeron-makers add-by-cell! values)

(expect (map (lambda (make) (list (hashtable-weak? (make)) (hashtable-ephemeron? (make))))
             (list make-eq-hashtable make-weak-eq-hashtable make-ephemeron-eqv-hashtable))
        ((#f #f) (#t #f) (#f #t)))

(expect (hashtable-ref (collected (lambda ()
                                    (let ((table (make-weak-eqv-hashtable)))
                                      (hashtable-set! table (expt (hidden 10) 30) 'big)
                                      table)))
                       (expt 10 30)
                       #f)
        big)

;; Live keys stay findable while others come and go.
(expect (let ((table (make-ephemeron-eq-hashtable)) (keys (map fresh (iota 500))))
          (for-each (lambda (key)
                      (hashtable-set! table key (list (car key)))
                      (hashtable-set! table (fresh 'passing) key)
                      (when (odd? (car key)) (hashtable-delete! table key)))
                    keys)
          (collect)
          (list (hashtable-size table)
                (for-all (lambda (key)
                           (equal? (hashtable-ref table key #f) (and (even? (car key)) key)))
                         keys)))
        (250 #t))

;;; Cells and listings

(define (table-of make)
  (let ((table (make)))
    (for-each (lambda (key) (hashtable-set! table key (* key key))) '(1 2 3))
    table))

(define strong-makers (list make-eqv-hashtable (lambda () (make-hashtable values =))))

(expect (map (lambda (make)
               (let* ((table (table-of make)) (cell (hashtable-cell table 2 0)))
                 (set-cdr! cell 'two)
                 (set-cdr! (hashtable-cell table 4 0) 'four)
                 (let ((seen (hashtable-ref table 2 #f)))
                   (hashtable-set! table 2 'again)
                   (hashtable-delete! table 1)
                   (list seen cell (hashtable-size table) (hashtable-cells table)))))
             strong-makers)
        ((two (2 . again) 3 #((2 . again) (3 . 9) (4 . four)))
         (two (2 . again) 3 #((2 . again) (3 . 9) (4 . four)))))
(expect (map (lambda (make) (hashtable-keys (table-of make) 2)) strong-makers) (#(1 2) #(1 2)))
(expect (map (lambda (make) (hashtable-values (table-of make))) strong-makers) (#(1 4 9) #(1 4 9)))
(expect-error (hashtable-keys (make-eq-hashtable) -1))
(expect-error (hashtable-weak? '()))
(report)
