;;; The pairs and vectors that stand for syntax objects.
;;;
;;; In every dialect, a template with pattern variables in it gives data with syntax objects inside.
;;; MzScheme's macros tell that from a list of their own by `syntax?`, so it is noted here.

(define-library (cargo-scheme mzscheme built-syntax)
  (export note-syntax! syntax?)
  (import (cargo-scheme primitives))
  (begin
    (define noted (%make-table 'eq? 16 'weak))

    (define (syntax? x)
      (or (%syntax? x) (%table-ref noted x #f)))

    ;; Gives `form`.
    (define (note-syntax! form)
      (let walk ((x form))
        (when (and (or (pair? x) (vector? x)) (not (syntax? x)))
          (%table-set! noted x #t)
          (if (pair? x)
              (begin (walk (car x)) (walk (cdr x)))
              (do ((index 0 (+ index 1))) ((= index (vector-length x)))
                (walk (vector-ref x index))))))
      form)))
