;;; Walking several lists in step, as far as the shortest. Any of them may be circular.

(define-library (cargo-scheme srfi-1 walks)
  (export walk-lists walk-two-lists apply-with-last)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme lists) cdrs))
  (begin
    ;; Whether this tail of `items` has another element.
    (define (goes-on? who tail items)
      (cond ((pair? tail) #t)
            ((null? tail) #f)
            (else (wrong-type who "a proper or circular list" items))))

    (define (all-go-on? who tails lists)
      (or (null? tails)
          (and (goes-on? who (car tails) (car lists)) (all-go-on? who (cdr tails) (cdr lists)))))

    (define (never-ends who)
      (assertion-violation who "every list is circular"))

    (define (same-tails? tails others)
      (or (null? tails)
          (and (eq? (car tails) (car others)) (same-tails? (cdr tails) (cdr others)))))

    ;; As `walk-list`, with `tails` bound to a pair of each list. The variables go round the loop
    ;; too: `next` takes their new values. The cdrs are read before `step`, which may change them.
    (define-syntax walk-lists
      (syntax-rules ()
        ((_ who lists-expression (tails next (variable initial) ...) step at-end)
         (let ((lists lists-expression))
           (let loop ((tails lists) (noted #f) (left 64) (stretch 128) (variable initial) ...)
             (cond ((not (all-go-on? who tails lists)) at-end)
                   ((and noted (same-tails? tails noted)) (never-ends who))
                   (else
                    (let* ((rests (cdrs tails))
                           (next (lambda (variable ...)
                                   (if (eq? left 0)
                                       (loop rests tails stretch (* 2 stretch) variable ...)
                                       (loop rests noted (- left 1) stretch variable ...)))))
                      step))))))))

    ;; The same for the lists in the variables `xs` and `ys`, which `step` sees bound to their
    ;; pairs. It allocates nothing.
    (define-syntax walk-two-lists
      (syntax-rules ()
        ((_ who (xs ys next (variable initial) ...) step at-end)
         (let ((all-xs xs) (all-ys ys))
           (let loop ((xs xs) (ys ys) (noted-x #f) (noted-y #f) (left 64) (stretch 128)
                      (variable initial) ...)
             (cond ((not (and (goes-on? who xs all-xs) (goes-on? who ys all-ys))) at-end)
                   ((and (eq? xs noted-x) (eq? ys noted-y)) (never-ends who))
                   (else
                    (let ((next (lambda (variable ...)
                                  (if (eq? left 0)
                                      (loop (cdr xs) (cdr ys) xs ys stretch (* 2 stretch)
                                            variable ...)
                                      (loop (cdr xs) (cdr ys) noted-x noted-y (- left 1) stretch
                                            variable ...)))))
                      step))))))))

    (define (apply-with-last f arguments last)
      (apply f (append arguments (list last))))))
