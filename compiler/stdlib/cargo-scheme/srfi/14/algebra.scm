;;; Combining and comparing sets, in time that grows with their number of ranges.

;; The edges of the characters for which `(member? in-a? in-b?)`. An odd number of edges lie behind
;; a point that is inside a set.
(define (merge-edges member? a b)
  (define beyond #x110001)
  (define (edge edges index)
    (if (fx<? index (vector-length edges)) (vector-ref edges index) beyond))
  (let ((merged (make-vector (fx+ (vector-length a) (vector-length b)) 0)))
    (let loop ((i 0) (j 0) (count 0))
      (let ((point (fxmin (edge a i) (edge b j))))
        (if (fx=? point beyond)
            (vector-copy merged 0 count)
            (let ((i (if (fx=? (edge a i) point) (fx+ i 1) i))
                  (j (if (fx=? (edge b j) point) (fx+ j 1) j)))
              (cond ((eq? (member? (fxodd? i) (fxodd? j)) (fxodd? count)) (loop i j count))
                    (else (vector-set! merged count point)
                          (loop i j (fx+ count 1))))))))))

(define (union a b) (merge-edges (lambda (a? b?) (or a? b?)) a b))
(define (intersection a b) (merge-edges (lambda (a? b?) (and a? b?)) a b))
(define (difference a b) (merge-edges (lambda (a? b?) (and a? (not b?))) a b))
(define (xor a b) (merge-edges (lambda (a? b?) (not (eq? a? b?))) a b))

(define (combine who operation edges sets)
  (do ((sets sets (cdr sets))
       (edges edges (operation edges (edges-of who (car sets)))))
      ((null? sets) (edges->char-set edges))))

(define (split who set others)
  (let ((edges (edges-of who set))
        (other (edges-of who (combine who union no-edges others))))
    (values (edges->char-set (difference edges other))
            (edges->char-set (intersection edges other)))))

(define (char-set-union . sets) (combine 'char-set-union union no-edges sets))
(define (char-set-xor . sets) (combine 'char-set-xor xor no-edges sets))

(define (char-set-intersection . sets)
  (combine 'char-set-intersection intersection all-edges sets))

(define (char-set-complement set) (combine 'char-set-complement difference all-edges (list set)))
(define (char-set-complement! set) (combine 'char-set-complement! difference all-edges (list set)))

(define-syntax define-with-first
  (syntax-rules ()
    ((_ name operation)
     (define (name set . others) (combine 'name operation (edges-of 'name set) others)))))

(define-with-first char-set-difference difference)
(define-with-first char-set-difference! difference)
(define-with-first char-set-union! union)
(define-with-first char-set-intersection! intersection)
(define-with-first char-set-xor! xor)

(define (char-set-diff+intersection set . others)
  (split 'char-set-diff+intersection set others))

(define (char-set-diff+intersection! set other . others)
  (split 'char-set-diff+intersection! set (cons other others)))

;;; Comparisons

(define (chain who related? sets)
  (or (null? sets)
      (let loop ((edges (edges-of who (car sets))) (sets (cdr sets)) (holds? #t))
        (if (null? sets)
            holds?
            (let ((next (edges-of who (car sets))))
              (loop next (cdr sets) (and holds? (related? edges next))))))))

(define (char-set= . sets)
  (chain 'char-set= equal? sets))

(define (char-set<= . sets)
  (chain 'char-set<= (lambda (a b) (equal? (difference a b) no-edges)) sets))

(define/optional (char-set-hash set (bound 0))
  (let ((edges (edges-of 'char-set-hash set)))
    (do ((index 0 (fx+ index 1))
         (hash 0 (fxand (fx+ (fx* hash 1000003) (vector-ref edges index)) #xffffffffff)))
        ((fx=? index (vector-length edges)) (within-bound 'char-set-hash hash bound)))))
