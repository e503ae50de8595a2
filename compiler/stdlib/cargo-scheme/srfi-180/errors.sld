;;; A JSON error is an ordinary error object, with one more condition in it.

(define-library (cargo-scheme srfi-180 errors)
  (export json-error? json-error-reason json-error)
  (import (cargo-scheme primitives) (cargo-scheme r6rs conditions))
  (begin
    (define-condition-type &json &error make-json-condition json-error?
      (reason json-error-reason))

    (define (json-error who reason . irritants)
      (raise (condition (make-json-condition reason)
                        (make-who-condition who)
                        (make-message-condition reason)
                        (make-irritants-condition irritants))))))
