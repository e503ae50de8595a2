;;; The small things that Chez Scheme programs take for granted.

(define-library (cargo-scheme chez-everyday)
  (export void add1 sub1 iota last-pair list-head fluid-let box box? unbox set-box!)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme control))
  (begin
    (define (void) (if #f #f))
    (define (add1 z) (+ z 1))
    (define (sub1 z) (- z 1))

    (define (check-count who count)
      (unless (and (exact-integer? count) (>= count 0)) (wrong-type who "a count" count)))

    (define (iota count)
      (check-count 'iota count)
      (do ((n count (- n 1)) (numbers '() (cons (- n 1) numbers)))
          ((= n 0) numbers)))

    (define (last-pair items)
      (when (or (not (pair? items)) (%circular-list? items))
        (wrong-type 'last-pair "a list with a last pair" items))
      (let loop ((pair items))
        (if (pair? (cdr pair)) (loop (cdr pair)) pair)))

    (define (list-head items count)
      (check-count 'list-head count)
      (let loop ((rest items) (count count))
        (cond ((= count 0) '())
              ((pair? rest) (cons (car rest) (loop (cdr rest) (- count 1))))
              (else (wrong-type 'list-head "a longer list" items)))))

    ;; Each binding moves inside those after it, so all are evaluated before any takes effect.
    (define-syntax fluid-let
      (syntax-rules ()
        ((_ () first rest ...)
         (let () first rest ...))
        ((_ ((variable expression) binding ...) first rest ...)
         (let* ((other expression)
                (swap! (lambda () (let ((own variable)) (set! variable other) (set! other own)))))
           (fluid-let (binding ...)
             (dynamic-wind swap! (lambda () first rest ...) swap!))))))))
