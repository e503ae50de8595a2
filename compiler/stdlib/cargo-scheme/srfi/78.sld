;;; SRFI 78: lightweight testing.

(define-library (cargo-scheme srfi 78)
  (export check check-ec check-report check-set-mode! check-reset! check-passed?)
  (import (scheme base)
          (scheme write)
          (only (cargo-scheme checks) wrong-type check-procedure check-number)
          (only (cargo-scheme srfi-42 loops) comprehend))
  (begin
    (define mode 'report)
    (define passes 0)
    (define failures 0)
    ;; A procedure that prints the first failure, once there is one.
    (define show-first-failure #f)

    (define (check-set-mode! new)
      (unless (memq new '(off summary report-failed report))
        (wrong-type 'check-set-mode! "off, summary, report-failed or report" new))
      (set! mode new))

    (define (check-reset!)
      (set! passes 0)
      (set! failures 0)
      (set! show-first-failure #f))

    (define (check-passed? count)
      (check-number 'check-passed? count)
      (and (= failures 0) (= passes count)))

    ;;; Reports

    (define (checking?) (not (eq? mode 'off)))
    (define (showing-failures?) (memq mode '(report-failed report)))

    (define (show-result form actual)
      (write form)
      (display " => ")
      (write actual))

    (define (passed! form actual)
      (set! passes (+ passes 1))
      (when (eq? mode 'report)
        (show-result form actual)
        (display " ; correct\n")))

    (define (all-passed! form cases)
      (set! passes (+ passes 1))
      (when (eq? mode 'report)
        (write form)
        (display " ; correct (")
        (display cases)
        (display (if (= cases 1) " case checked)\n" " cases checked)\n"))))

    (define (failed! form actual expected)
      (define (show)
        (show-result form actual)
        (display " ; *** failed ***\n ; expected result: ")
        (write expected)
        (newline))
      (set! failures (+ failures 1))
      (unless show-first-failure (set! show-first-failure show))
      (when (showing-failures?) (show)))

    (define (check-report)
      (when (checking?)
        (for-each display (list "; *** checks *** : " passes " correct, " failures " failed.\n"))
        (when (and show-first-failure (showing-failures?))
          (display "; The first failure:\n")
          (show-first-failure))))

    ;; An expression that can be evaluated to repeat a failure.
    (define (closed form variables objects)
      (define (binding variable x)
        (list variable (if (or (symbol? x) (pair? x) (null? x)) (list 'quote x) x)))
      (if (null? variables) form (list 'let (map binding variables objects) form)))

    ;;; Checks

    (define (compare form thunk same? expected)
      (check-procedure 'check same?)
      (let ((actual (thunk)))
        (if (same? actual expected) (passed! form actual) (failed! form actual expected))))

    (define-syntax check
      (syntax-rules (=>)
        ((_ expression => expected) (check expression (=> equal?) expected))
        ((_ expression (=> same?) expected)
         (when (checking?) (compare 'expression (lambda () expression) same? expected)))))

    (define-syntax check-ec
      (syntax-rules (=>)
        ((_ qualifier ... expression => expected)
         (check-ec qualifier ... expression (=> equal?) expected ()))
        ((_ qualifier ... expression (=> same?) expected)
         (check-ec qualifier ... expression (=> same?) expected ()))
        ((_ qualifier ... expression => expected (argument ...))
         (check-ec qualifier ... expression (=> equal?) expected (argument ...)))
        ((_ qualifier ... expression (=> same?) expected (argument ...))
         (when (checking?)
           (comprehend ((cases 0)) (qualifier ...) (next)
             (let ((matches? same?) (wanted expected))
               (check-procedure 'check-ec matches?)
               (let ((actual expression))
                 (if (matches? actual wanted)
                     (next (+ cases 1))
                     (failed! (closed 'expression '(argument ...) (list argument ...))
                              actual wanted))))
             (all-passed! 'expression cases))))))))
