;;; A runner: the state of a test suite, and the procedures that it tells of each event.

(define-record-type test-runner
  (blank-runner)
  test-runner?
  (passes pass-count set-pass-count!)
  (failures fail-count set-fail-count!)
  (unexpected-passes xpass-count set-xpass-count!)
  (expected-failures xfail-count set-xfail-count!)
  (skips skip-count set-skip-count!)
  ;; The groups that are open, innermost first.
  (groups open-groups set-open-groups!)
  ;; Three lists of specifiers. A test is run if it matches each selection and no skip.
  (selections selections set-selections!)
  (to-skip to-skip set-to-skip!)
  (to-fail to-fail set-to-fail!)
  ;; What made the runner and so must finish it: `test-begin`, `test-apply`, or #f for the program.
  (owner owner set-owner!)
  (test-name test-runner-test-name set-test-name!)
  (results test-result-alist set-results!)
  (aux-value test-runner-aux-value test-runner-aux-value!)
  (on-test-begin test-runner-on-test-begin set-on-test-begin!)
  (on-test-end test-runner-on-test-end set-on-test-end!)
  (on-group-begin test-runner-on-group-begin set-on-group-begin!)
  (on-group-end test-runner-on-group-end set-on-group-end!)
  (on-bad-count test-runner-on-bad-count set-on-bad-count!)
  (on-bad-end-name test-runner-on-bad-end-name set-on-bad-end-name!)
  (on-final test-runner-on-final set-on-final!))

;; `to-skip` and `to-fail` are the runner's from before the group, and come back at its end.
(define-record-type group
  (make-group name expected-count count to-skip to-fail)
  group?
  (name group-name)
  (expected-count expected-count)
  (count group-count set-group-count!)
  (to-skip outer-to-skip)
  (to-fail outer-to-fail))

(define (check-runner who x)
  (unless (test-runner? x) (wrong-type who "a test runner" x)))

(define-syntax define-callback-setters
  (syntax-rules ()
    ((_ (name store!) ...)
     (begin (define (name runner callback)
              (check-runner 'name runner)
              (check-procedure 'name callback)
              (store! runner callback))
            ...))))

(define-callback-setters
  (test-runner-on-test-begin! set-on-test-begin!)
  (test-runner-on-test-end! set-on-test-end!)
  (test-runner-on-group-begin! set-on-group-begin!)
  (test-runner-on-group-end! set-on-group-end!)
  (test-runner-on-bad-count! set-on-bad-count!)
  (test-runner-on-bad-end-name! set-on-bad-end-name!)
  (test-runner-on-final! set-on-final!))

;; The callbacks stay, and so does the auxiliary value, which is theirs.
(define (test-runner-reset runner)
  (check-runner 'test-runner-reset runner)
  (for-each (lambda (store!) (store! runner 0))
            (list set-pass-count! set-fail-count! set-xpass-count! set-xfail-count!
                  set-skip-count!))
  (for-each (lambda (store!) (store! runner '()))
            (list set-open-groups! set-selections! set-to-skip! set-to-fail! set-results!))
  (set-test-name! runner ""))

(define (test-runner-null)
  (define (ignore runner . details) #f)
  (let ((runner (blank-runner)))
    (test-runner-reset runner)
    (set-owner! runner #f)
    (test-runner-aux-value! runner #f)
    (for-each (lambda (store!) (store! runner ignore))
              (list set-on-test-begin! set-on-test-end! set-on-group-begin! set-on-group-end!
                    set-on-bad-count! set-on-bad-end-name! set-on-final!))
    runner))

(define (test-runner-group-stack runner)
  (check-runner 'test-runner-group-stack runner)
  (map group-name (open-groups runner)))

(define (test-runner-group-path runner)
  (check-runner 'test-runner-group-path runner)
  (reverse (test-runner-group-stack runner)))

;; `cargo scheme test` names a file, in which it expects a line for each result of any runner.
(define results-port #f)

(define (report-result kind)
  (unless results-port
    (let ((file (get-environment-variable "CARGO_SCHEME_TEST_RESULTS")))
      (set! results-port (if file (open-output-file file) 'none))))
  (when (port? results-port)
    (write kind results-port)
    (newline results-port)
    (flush-output-port results-port)))

(define (tally! runner kind)
  (define (add-one! count store!)
    (store! runner (+ (count runner) 1)))
  (report-result kind)
  (case kind
    ((pass) (add-one! pass-count set-pass-count!))
    ((fail) (add-one! fail-count set-fail-count!))
    ((xpass) (add-one! xpass-count set-xpass-count!))
    ((xfail) (add-one! xfail-count set-xfail-count!))
    ((skip) (add-one! skip-count set-skip-count!))))

;;; The current runner

(define test-runner-current
  (make-parameter #f (lambda (runner)
                       (when runner (check-runner 'test-runner-current runner))
                       runner)))

(define (current-runner who)
  (or (test-runner-current)
      (assertion-violation who "there is no test runner: call test-begin first")))

;; The last `test-end` removes the runner that `test-begin` made. Many suites read its counts after
;; that, so where there is no runner, this one answers. It has the totals of all that were removed.
(define totals #f)

(define (add-to-totals! runner)
  (unless totals (set! totals (test-runner-null)))
  (for-each (lambda (count store!) (store! totals (+ (count totals) (count runner))))
            (list pass-count fail-count xpass-count xfail-count skip-count)
            (list set-pass-count! set-fail-count! set-xpass-count! set-xfail-count!
                  set-skip-count!)))

(define (test-runner-get)
  (or (test-runner-current) totals (current-runner 'test-runner-get)))

(define-syntax define-counts
  (syntax-rules ()
    ((_ (name count) ...)
     (begin (define (name given)
              (let ((runner (or given totals)))
                (check-runner 'name runner)
                (count runner)))
            ...))))

(define-counts
  (test-runner-pass-count pass-count)
  (test-runner-fail-count fail-count)
  (test-runner-xpass-count xpass-count)
  (test-runner-xfail-count xfail-count)
  (test-runner-skip-count skip-count))

;;; The properties of the latest test

(define test-result-ref
  (case-lambda
    ((runner property) (test-result-ref runner property #f))
    ((runner property default)
     (check-runner 'test-result-ref runner)
     (let ((entry (assq property (test-result-alist runner))))
       (if entry (cdr entry) default)))))

(define (test-result-set! runner property value)
  (check-runner 'test-result-set! runner)
  (let* ((results (test-result-alist runner))
         (entry (assq property results)))
    (if entry
        (set-cdr! entry value)
        (set-results! runner (cons (cons property value) results)))))

(define (test-result-remove runner property)
  (check-runner 'test-result-remove runner)
  (set-results! runner (remp (lambda (entry) (eq? (car entry) property))
                             (test-result-alist runner))))

(define (test-result-clear runner)
  (check-runner 'test-result-clear runner)
  (set-results! runner '()))

(define test-result-kind
  (case-lambda
    (() (test-result-kind (current-runner 'test-result-kind)))
    ((runner)
     (check-runner 'test-result-kind runner)
     (test-result-ref runner 'result-kind))))

(define test-passed?
  (case-lambda
    (() (test-passed? (current-runner 'test-passed?)))
    ((runner)
     (check-runner 'test-passed? runner)
     (and (memq (test-result-kind runner) '(pass xpass)) #t))))
