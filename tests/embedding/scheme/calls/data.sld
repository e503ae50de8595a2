;;; Procedures that only pass data about.

(define-library (calls data)
  (export echo show parse add sum type reset reset! limit raise-limit! (rename reverse backwards)
          divide flavour churn make-point point-x nine shout)
  (import (scheme base) (scheme read) (scheme write) (cargo-scheme rust))
  (begin
    ;; Gives its argument, as in
    ;;     (echo 1)
    (define (echo x) x)

    (define (show x)
      (let ((port (open-output-string)))
        (write x port)
        (get-output-string port)))

    (define (parse text) (read (open-input-string text)))

    (define (add a b) (+ a b))
    (define (sum . numbers) (apply + numbers))
    (define (divide n d) (floor/ n d))
    (define (nine a b c d e f g h i) (list a i))

    (define (type scheme) 'keyword)
    (define (reset) 'plain)
    (define (reset!) 'with-a-bang)

    (define limit 10)
    (define (raise-limit!) (set! limit (* limit 2)))

    (define flavour (cond-expand (embedded 'embedded) (else 'plain)))

    (define-record-type point (make-point x) point? (x point-x))

    (define-rust capitals "crate::capitals")
    (define (shout text) (capitals text))

    ;; Makes enough garbage for several collections.
    (define (churn)
      (do ((i 0 (+ i 1)) (last #f (make-vector 100 i))) ((= i 20000) (vector-ref last 0))))))
