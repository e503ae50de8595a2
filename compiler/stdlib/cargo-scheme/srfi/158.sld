;;; SRFI 158: generators and accumulators.

(define-library (cargo-scheme srfi 158)
  (export generator circular-generator make-iota-generator make-range-generator
          make-coroutine-generator list->generator vector->generator reverse-vector->generator
          string->generator bytevector->generator make-for-each-generator make-unfold-generator
          gcons* gappend gflatten ggroup gmerge gmap gcombine gfilter gremove gstate-filter
          gtake gdrop gtake-while gdrop-while gdelete gdelete-neighbor-dups gindex gselect
          generator->list generator->reverse-list generator->vector generator->vector!
          generator->string generator-fold generator-for-each generator-map->list generator-find
          generator-count generator-any generator-every generator-unfold
          make-accumulator count-accumulator list-accumulator reverse-list-accumulator
          vector-accumulator reverse-vector-accumulator vector-accumulator! string-accumulator
          bytevector-accumulator bytevector-accumulator! sum-accumulator product-accumulator)
  (import (scheme base)
          (scheme case-lambda)
          (only (cargo-scheme primitives) assertion-violation u8-list->bytevector)
          (cargo-scheme checks)
          (cargo-scheme ranges))
  (begin
    (define (check-generator who x)
      (unless (procedure? x) (wrong-type who "a generator" x)))

    (define (check-generators who sources)
      (for-each (lambda (source) (check-generator who source)) sources))

    ;; Evaluates `body` with `item` bound to what `next` gives, unless that is an end of file.
    ;; The result is then `at-end`, or that end of file.
    (define-syntax with-next
      (syntax-rules ()
        ((_ (item next) body ...)
         (let ((item next))
           (if (eof-object? item) item (begin body ...))))
        ((_ (item next at-end) body ...)
         (let ((item next))
           (if (eof-object? item) at-end (begin body ...))))))

    ;; The list of one item from each source, or an end of file as soon as one gives that.
    (define (next-of-each sources)
      (if (null? sources)
          '()
          (with-next (item ((car sources)))
            (with-next (items (next-of-each (cdr sources)))
              (cons item items))))))
  (include "158/constructors.scm" "158/operations.scm" "158/consumers.scm" "158/accumulators.scm"))
