;;; Chez Scheme's forms for binding and choosing.

(define-library (cargo-scheme chez control)
  (export fluid-let rec record-case (rename cond exclusive-cond) pariah eval-when $primitive
          (rename wind dynamic-wind))
  (import (cargo-scheme primitives)
          (only (cargo-scheme chez interrupts) critical-section)
          (only (cargo-scheme chez modules) scheme)
          (only (cargo-scheme control) dynamic-wind))
  (begin
    ;; Each binding moves inside those after it, so all are evaluated before any takes effect.
    (define-syntax fluid-let
      (syntax-rules ()
        ((_ () first rest ...)
         (let () first rest ...))
        ((_ ((variable expression) binding ...) first rest ...)
         (let* ((other expression)
                (swap! (lambda () (let ((own variable)) (set! variable other) (set! other own)))))
           (fluid-let (binding ...)
             (dynamic-wind swap! (lambda () first rest ...) swap!))))))

    (define-syntax rec
      (syntax-rules ()
        ((_ name expression) (letrec ((name expression)) name))))

    (define-syntax record-case
      (syntax-rules ()
        ((_ expression clause ...)
         (let ((record expression)) (record-clauses record clause ...)))))

    (define-syntax record-clauses
      (syntax-rules (else)
        ((_ record) (if #f #f))
        ((_ record (else first rest ...)) (let () first rest ...))
        ((_ record ((key ...) formals first rest ...) clause ...)
         (if (memv (car record) '(key ...))
             (apply (lambda formals first rest ...) (cdr record))
             (record-clauses record clause ...)))
        ((_ record (key . more) clause ...)
         (record-clauses record ((key) . more) clause ...))))

    ;; `#%car` reads as ($primitive car), and `#3%car` as ($primitive 3 car). Every level checks.
    (define-syntax $primitive
      (lambda (form)
        (syntax-case form ()
          ((keyword level name) (memv (syntax->datum #'level) '(2 3)) #'(keyword name))
          ((_ name)
           (identifier? #'name)
           (with-syntax ((built-in (datum->syntax #'here (syntax->datum #'name))))
             #'(let () (import scheme) built-in))))))

    ;; A hint that the code rarely runs.
    (define-syntax pariah
      (syntax-rules ()
        ((_ first rest ...) (begin first rest ...))))

    (define (wind-critically before thunk after)
      (dynamic-wind (lambda () (critical-section (before)))
                    thunk
                    (lambda () (critical-section (after)))))

    (define wind
      (case-lambda
        ((before thunk after) (dynamic-wind before thunk after))
        ((critical? before thunk after)
         ((if critical? wind-critically dynamic-wind) before thunk after))))))
