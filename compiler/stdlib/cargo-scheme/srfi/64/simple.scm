;;; The default runner. It prints what went wrong, and a summary, to the current output port.

(define (print . parts)
  (for-each display parts))

;; The open groups and the test, as far as they have names.
(define (print-heading verdict runner test-name)
  (print verdict)
  (do ((names (remp (lambda (name) (equal? name ""))
                    (append (test-runner-group-path runner) (list test-name)))
              (cdr names))
       (separator " " " / "))
      ((null? names) (newline))
    (print separator (car names))))

(define (print-raised payload)
  (cond ((message-condition? payload)
         (when (who-condition? payload) (print (condition-who payload) ": "))
         (print (error-object-message payload))
         (for-each (lambda (irritant) (print " ") (write irritant))
                   (error-object-irritants payload)))
        (else (write payload))))

;; An error on the test's own line needs no backtrace.
(define (print-backtrace runner)
  (let* ((payload (test-result-ref runner 'actual-error))
         (position (condition-position payload)))
    (when (and position (not (on-line-of-test? position runner)))
      (do ((lines (condition-backtrace payload) (cdr lines))
           (label "  from:     " "            "))
          ((null? lines))
        (print label (car lines) "\n")))))

(define (on-line-of-test? position runner)
  (let ((start (string-append (test-result-ref runner 'source-file "") ":"
                              (number->string (test-result-ref runner 'source-line 0)) ":")))
    (and (< (string-length start) (string-length position))
         (string=? start (substring position 0 (string-length start))))))

(define (print-expected-error type)
  (print "an error")
  (when (or (procedure? type) (record-type-descriptor? type)) (print " that matches " type)))

(define (print-details runner)
  (define (detail label property show)
    (let ((entry (assq property (test-result-alist runner))))
      (when entry
        (print label)
        (show (cdr entry))
        (newline))))
  (detail "  at:       " 'source-file
          (lambda (file) (print file ":" (test-result-ref runner 'source-line))))
  (detail "  tested:   " 'source-expression write)
  (detail "  expected: " 'expected-value write)
  (detail "  within:   " 'tolerance write)
  (detail "  expected: " 'expected-error print-expected-error)
  (detail "  actual:   " 'actual-value write)
  (detail "  raised:   " 'actual-error print-raised)
  (print-backtrace runner))

(define (test-on-test-begin-simple runner)
  (check-runner 'test-on-test-begin-simple runner))

(define (test-on-test-end-simple runner)
  (check-runner 'test-on-test-end-simple runner)
  (let ((kind (test-result-kind runner)))
    (when (memq kind '(fail xpass))
      (print-heading (if (eq? kind 'fail) "FAIL" "XPASS") runner (test-runner-test-name runner))
      (print-details runner))))

(define (test-on-group-begin-simple runner name count)
  (check-runner 'test-on-group-begin-simple runner))

(define (test-on-group-end-simple runner)
  (check-runner 'test-on-group-end-simple runner))

;; It counts as a failure, or a suite that lost some of its tests would pass.
(define (test-on-bad-count-simple runner count expected-count)
  (check-runner 'test-on-bad-count-simple runner)
  (tally! runner 'fail)
  (print-heading "FAIL" runner "")
  (print "  the number of tests is " count ", not " expected-count "\n"))

(define (test-on-bad-end-name-simple runner begin-name end-name)
  (check-runner 'test-on-bad-end-name-simple runner)
  (assertion-violation 'test-end "the name is not that of the open group" end-name begin-name))

(define (test-on-final-simple runner)
  (define (mention count label)
    (when (> count 0) (print ", " count label)))
  (check-runner 'test-on-final-simple runner)
  (unless (equal? (test-runner-test-name runner) "") (print (test-runner-test-name runner) ": "))
  (print (test-runner-pass-count runner) " passed, " (test-runner-fail-count runner) " failed")
  (mention (test-runner-xpass-count runner) " passed unexpectedly")
  (mention (test-runner-xfail-count runner) " failed as expected")
  (mention (test-runner-skip-count runner) " skipped")
  (newline))

(define (test-runner-simple)
  (let ((runner (test-runner-null)))
    (set-on-test-begin! runner test-on-test-begin-simple)
    (set-on-test-end! runner test-on-test-end-simple)
    (set-on-group-begin! runner test-on-group-begin-simple)
    (set-on-group-end! runner test-on-group-end-simple)
    (set-on-bad-count! runner test-on-bad-count-simple)
    (set-on-bad-end-name! runner test-on-bad-end-name-simple)
    (set-on-final! runner test-on-final-simple)
    runner))

(define test-runner-factory
  (make-parameter test-runner-simple
                  (lambda (factory)
                    (check-procedure 'test-runner-factory factory)
                    factory)))

(define (test-runner-create)
  (let ((runner ((test-runner-factory))))
    (check-runner 'test-runner-create runner)
    runner))
