;;; What programs need in order to check themselves, where the right value is known by construction.

(library (checks)
  (export expect later finish replay fresh fresh/captured shared
          successor successor/rest successor/cases counter count-from)
  (import (except (rnrs) + equal?) (only (portable) + equal?) (only (prelude) note define-outlined))

  ;; The runner looks for this word.
  (define-outlined (expect actual right)
    (unless (equal? actual right)
      (display " WRONG")
      (note actual)
      (note right)))

  ;; Checks that wait for the end of the program.
  (define pending '())
  (define-outlined (later check) (set! pending (cons check pending)))

  ;; Ends a program, and its line of output.
  (define-outlined (finish)
    (for-each (lambda (check) (check)) pending)
    (set! pending '())
    (newline)
    (flush-output-port (current-output-port)))

  ;; Calls `body` with a procedure `turn`, and makes its `(call/cc turn)` return 0, 1 and 2.
  (define-outlined (replay body)
    (let ((again #f) (turns 0))
      (let-values ((results (body (lambda (k) (set! again k) turns))))
        (when (< turns 2)
          (set! turns (+ turns 1))
          (again turns))
        (apply values results))))

  ;; Each variable has a new location in this turn, so it holds `initial`. It is then assigned.
  (define-syntax fresh
    (syntax-rules ()
      ((_ initial turn variable ...)
       (begin (expect variable initial) ...
              (set! variable (+ turn 100)) ...))))

  ;; The same, and a closure shows that no later turn assigns that location.
  (define-syntax fresh/captured
    (syntax-rules ()
      ((_ initial turn variable ...)
       (begin (fresh initial turn variable ...)
              (later (lambda () (expect variable (+ turn 100)) ...))))))

  ;; The variable has one location for all turns, so it counts them.
  (define-syntax shared
    (syntax-rules ()
      ((_ initial turn variable)
       (begin (expect variable (+ initial turn))
              (set! variable (+ variable 1))))))

  ;; These assign a parameter, and are small enough to be inlined into other libraries.
  (define (successor n ignored) (set! n (+ n 1)) n)
  (define (successor/rest n . ignored) (set! n (+ n 1)) n)
  (define successor/cases
    (case-lambda
      ((n) (+ n 1))
      ((n ignored) (set! n (+ n 1)) n)))
  (define (counter n ignored) (lambda () (set! n (+ n 1)) n))

  (define (count-from first count)
    (if (= count 0) '() (cons first (count-from (+ first 1) (- count 1))))))
