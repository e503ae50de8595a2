; Hundreds of values may be live across calls, also when a continuation returns among them again.
(import (scheme base) (scheme write))
(define (show x) (write x) (newline))

(define again #f)
(define ticks 0)
(define tick #f)
(set! tick (lambda ()
             (set! ticks (+ ticks 1))
             (if (= ticks 200) (call/cc (lambda (k) (set! again k) ticks)) ticks)))

; Each level doubles the operands: (doubled (x x x) (list) e) has eight.
(define-syntax doubled
  (syntax-rules ()
    ((_ () (head ...) e ...) (head ... e ...))
    ((_ (level . levels) head e ...) (doubled levels head e ... e ...))))

(define (tally rounds)
  (let loop ((round 0) (sum 0))
    (if (= round rounds)
        sum
        (loop (+ round 1)
              (apply + (doubled (x x x x x x x x) (list sum) (if (odd? round) (- (tick)) (tick))))))))

(show (tally 2))
(when (< ticks 600)
  (set! ticks 1000)
  (again 0))
