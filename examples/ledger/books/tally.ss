#!ganz
;;; Ganz: sums by key, for whichever `key-of` and `amount-of` are bound where it is included.

(module tally (import key-of amount-of) (export tally)
  (define (tally items)
    (if (null? items)
        '()
        (let* ((sums (tally (cdr items)))
               (sum (assq (key-of (car items)) sums)))
          (cond (sum (set-cdr! sum (+ (cdr sum) (amount-of (car items)))) sums)
                (else (cons (cons (key-of (car items)) (amount-of (car items))) sums)))))))
