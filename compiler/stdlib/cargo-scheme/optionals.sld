;;; Procedures with optional parameters, such as those that select part of a string.

(define-library (cargo-scheme optionals)
  (export define/optional range range? check-substring within-bound)
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (range? s start end)
      (and (string? s) (fixnum? start) (fixnum? end)
           (fx<=? 0 start) (fx<=? start end) (fx<=? end (string-length s))))

    (define (check-substring who s start end)
      (unless (range? s start end) (refuse-range who s start end)))

    (define (refuse-range who s start end)
      (define (spell index)
        (if (exact-integer? index) (number->string index) (wrong-type who "an index" index)))
      (string-size who s)
      (assertion-violation
       who (string-append (spell start) " to " (spell end) " is not a range of indices for") s))

    ;; A hash value, brought below the optional bound of a hash function. A bound of 0 is none.
    (define (within-bound who hash bound)
      (cond ((eqv? bound 0) hash)
            ((and (exact-integer? bound) (> bound 0)) (modulo hash bound))
            (else (wrong-type who "an exact integer that is not negative" bound))))

    ;; As `define`, but after the required parameters may come
    ;;   (variable default), an optional one, whose default sees those before it;
    ;;   (range string start end), two optional ones that select part of a string, and are checked.
    ;; Each count of arguments gets a clause that is small enough to inline, and no list is made.
    (define-syntax define/optional
      (syntax-rules ()
        ((_ (name parameter ...) body ...)
         (sort-parameters name (parameter ...) () () () (body ...)))))

    (define-syntax range (syntax-rules ()))

    (define-syntax sort-parameters
      (syntax-rules (range)
        ((_ name () (required ...) ((optional default) ...) (check ...) (body ...))
         (begin
           (define complete
             (let ((name (lambda (required ... optional ...) check ... (let () body ...))))
               name))
           (define name (with-defaults complete (required ...) ((optional default) ...)))))
        ((_ name ((range s start end) . more) required (optional ...) (check ...) body)
         (sort-parameters name more required
                          (optional ... (start 0) (end (string-size 'name s)))
                          (check ... (check-substring 'name s start end))
                          body))
        ((_ name ((variable default) . more) required (optional ...) checks body)
         (sort-parameters name more required (optional ... (variable default)) checks body))
        ((_ name (variable . more) (required ...) () checks body)
         (sort-parameters name more (required ... variable) () checks body))))

    (define-syntax with-defaults
      (syntax-rules ()
        ((_ complete (given ...) () clause ...)
         (case-lambda clause ... ((given ...) (complete given ...))))
        ((_ complete (given ...) ((next next-default) (later default) ...) clause ...)
         (with-defaults complete (given ... next) ((later default) ...)
           clause ...
           ((given ...)
            (let* ((next next-default) (later default) ...)
              (complete given ... next later ...)))))))))
