;;; Lists as sets. The equality always gets the element of the earlier list first.

(define-library (cargo-scheme srfi-1 sets)
  (export lset<= lset= lset-adjoin lset-union lset-union! lset-intersection lset-intersection!
          lset-difference lset-difference! lset-xor lset-xor!
          lset-diff+intersection lset-diff+intersection!)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs lists) exists filter fold-left for-all partition remp))
  (begin
    (define (check-sets who same? sets)
      (check-procedure who same?)
      (do ((sets sets (cdr sets))) ((null? sets))
        (check-list who (car sets))))

    (define (in-later? same? x set)
      (and (pair? set) (or (same? x (car set)) (in-later? same? x (cdr set)))))

    (define (in-earlier? same? x set)
      (and (pair? set) (or (same? (car set) x) (in-earlier? same? x (cdr set)))))

    ;;; Comparisons

    (define (subset? same? a b)
      (for-all (lambda (x) (in-later? same? x b)) a))

    (define (equal-sets? same? a b)
      (and (subset? same? a b) (for-all (lambda (x) (in-earlier? same? x a)) b)))

    (define (chain who related? same? sets)
      (check-sets who same? sets)
      (let loop ((sets sets))
        (or (null? sets)
            (null? (cdr sets))
            (and (or (eq? (car sets) (cadr sets)) (related? same? (car sets) (cadr sets)))
                 (loop (cdr sets))))))

    (define (lset<= same? . sets) (chain 'lset<= subset? same? sets))
    (define (lset= same? . sets) (chain 'lset= equal-sets? same? sets))

    ;;; Algebra

    (define (adjoin same? set items)
      (fold-left (lambda (set x) (if (in-earlier? same? x set) set (cons x set))) set items))

    (define (lset-adjoin same? set . items)
      (check-sets 'lset-adjoin same? (list set))
      (adjoin same? set items))

    (define (union same? a b)
      (if (or (null? a) (eq? a b)) b (adjoin same? a b)))

    (define (xor same? a b)
      (fold-left (lambda (set x) (if (in-later? same? x b) set (cons x set)))
                 (remp (lambda (x) (in-earlier? same? x a)) b)
                 a))

    ;; Those named with `!` reuse no pairs: that would save little beside the comparing.
    (define-syntax define-combination
      (syntax-rules ()
        ((_ (name ...) combine)
         (begin
           (define (name same? . sets)
             (check-sets 'name same? sets)
             (fold-left (lambda (a b) (combine same? a b)) '() sets))
           ...))))

    (define-combination (lset-union lset-union!) union)
    (define-combination (lset-xor lset-xor!) xor)

    (define (in-all? same? x sets)
      (for-all (lambda (set) (in-later? same? x set)) sets))

    (define (in-none? same? x sets)
      (not (exists (lambda (set) (in-later? same? x set)) sets)))

    (define-syntax define-selection
      (syntax-rules ()
        ((_ (name ...) select wanted?)
         (begin
           (define (name same? set . others)
             (check-sets 'name same? (cons set others))
             (select (lambda (x) (wanted? same? x others)) set))
           ...))))

    (define-selection (lset-intersection lset-intersection!) filter in-all?)
    (define-selection (lset-difference lset-difference!) filter in-none?)
    (define-selection (lset-diff+intersection lset-diff+intersection!) partition in-none?)))
