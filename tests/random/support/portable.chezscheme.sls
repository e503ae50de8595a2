;;; R7RS's records for Chez Scheme, and our choices where the standards leave one.

(library (portable)
  (export define-r7rs-record make-parameter parameterize
          + - * / round fixnum? fx+ fx- fx* fx<? fx=? fxand fxxor
          eqv? equal? memv member assv assoc case make-eqv-hashtable equal-hash letrec)
  (import (except (chezscheme) + - * / round fixnum? fx+ fx- fx* fx<? fx=? fxand fxxor
                  eqv? equal? memv member assv assoc case make-eqv-hashtable equal-hash letrec)
          (prefix (chezscheme) chez:))

  (define-syntax define-r7rs-record
    (syntax-rules ()
      ((_ name (make argument ...) is? (field get set) ...)
       (define-record-type (name make is?) (fields (mutable field get set) ...)))))

  ;; An exact zero that meets a flonum becomes 0.0 first, so (- 0 0.0) and (+ 0 -0.0) are 0.0.
  (define (contagious operate)
    (case-lambda
      ((a b) (if (or (flonum? a) (flonum? b)) (operate (inexact a) (inexact b)) (operate a b)))
      (numbers (apply operate numbers))))

  ;; Many operands are combined from the left. Chez's optimiser would gather the constants.
  (define (from-the-left operate)
    (lambda numbers
      (if (< (length numbers) 3)
          (apply operate numbers)
          (fold-left operate (car numbers) (cdr numbers)))))

  (define + (from-the-left (contagious chez:+)))
  (define - (from-the-left (contagious chez:-)))
  (define * (from-the-left chez:*))
  (define / (from-the-left chez:/))

  ;; All NaNs are `eqv?`, whatever their bits.
  (define (canonical x) (if (and (flonum? x) (nan? x)) +nan.0 x))
  (define (eqv? a b) (chez:eqv? (canonical a) (canonical b)))

  (define (equal? a b)
    (define met (make-eq-hashtable))
    ;; Two objects that meet again, as in a cycle, are taken to be equal.
    (define (met-before? a b)
      (let ((others (hashtable-ref met a '())))
        (hashtable-set! met a (cons b others))
        (pair? (memq b others))))
    (let same? ((a a) (b b))
      (cond ((and (pair? a) (pair? b))
             (or (met-before? a b) (and (same? (car a) (car b)) (same? (cdr a) (cdr b)))))
            ((and (vector? a) (vector? b))
             (or (met-before? a b) (same? (vector->list a) (vector->list b))))
            (else (chez:equal? (canonical a) (canonical b))))))

  (define (memv x items) (memp (lambda (item) (eqv? x item)) items))
  (define (member x items) (memp (lambda (item) (equal? x item)) items))
  (define (assv x entries) (assp (lambda (key) (eqv? x key)) entries))
  (define (assoc x entries) (assp (lambda (key) (equal? x key)) entries))

  (define-syntax case
    (syntax-rules (else)
      ((_ key ((datum ...) result ...) ... (else otherwise ...))
       (let ((value key))
         (cond ((memv value '(datum ...)) result ...) ... (else otherwise ...))))))

  ;; The programs use only numbers as keys.
  (define (equal-hash number) (chez:equal-hash (canonical number)))
  (define (make-eqv-hashtable) (make-hashtable equal-hash eqv?))

  ;; `letrec` computes all values and then assigns all variables, each time that an initialiser
  ;; returns, as in R7RS 7.3. R6RS leaves a second return open.
  (define-syntax letrec
    (lambda (form)
      (syntax-case form ()
        ((_ ((variable initialiser) ...) body ...)
         (with-syntax (((value ...) (generate-temporaries #'(variable ...))))
           #'(let ((variable #f) ...)
               (let ((value initialiser) ...)
                 (set! variable value) ...
                 (let () body ...))))))))

  ;; Rounding keeps the sign, as IEEE 754 has it.
  (define (round x)
    (if (and (flonum? x) (<= -0.5 x 0.0)) (* x 0.0) (chez:round x)))

  ;; Fixnums have 63 bits.
  (define (fixnum? x)
    (and (integer? x) (exact? x) (< (integer-length x) 63)))

  (define (on-fixnums operate)
    (lambda (a b)
      (assert (and (fixnum? a) (fixnum? b)))
      (let ((result (operate a b)))
        (if (or (boolean? result) (fixnum? result))
            result
            (raise (make-implementation-restriction-violation))))))

  (define fx+ (on-fixnums +))
  (define fx- (on-fixnums -))
  (define fx* (on-fixnums *))
  (define fx<? (on-fixnums <))
  (define fx=? (on-fixnums =))
  (define fxand (on-fixnums bitwise-and))
  (define fxxor (on-fixnums bitwise-xor)))
