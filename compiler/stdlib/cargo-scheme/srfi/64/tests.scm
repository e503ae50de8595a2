;;; Single tests.

;; What is known of the result before the test is run: `skip`, `xfail` or #f.
(define (prospect runner)
  (let* ((selected? (all-match? (selections runner) runner))
         (skipped? (any-matches? (to-skip runner) runner))
         (doomed? (any-matches? (to-fail runner) runner)))
    (cond ((or skipped? (not selected?)) 'skip)
          (doomed? 'xfail)
          (else #f))))

(define (verdict runner passes? doomed?)
  (if (guard (payload (#t (test-result-set! runner 'actual-error payload) #f))
        (passes? runner))
      (if doomed? 'xpass 'pass)
      (if doomed? 'xfail 'fail)))

;; The result properties that describe a test's `form`, in which `expression` is what is tested.
(define-syntax source-of
  (lambda (use)
    (syntax-case use ()
      ((_ form expression)
       (with-syntax ((position (%syntax-position #'form)))
         (syntax-case #'position ()
           ((file line . rest)
            #''((source-form . form) (source-expression . expression)
                (source-file . file) (source-line . line)))
           (none #''((source-form . form) (source-expression . expression)))))))))

;; `(passes? runner)` evaluates the test's operands.
(define (run-test who source name passes?)
  (let ((runner (current-runner who)))
    (set-test-name! runner name)
    (set-results! runner (map (lambda (entry) (cons (car entry) (cdr entry))) source))
    (unless (equal? name "") (test-result-set! runner 'test-name name))
    (let ((expectation (prospect runner)))
      (when expectation (test-result-set! runner 'result-kind expectation))
      ((test-runner-on-test-begin runner) runner)
      (let ((kind (if (eq? expectation 'skip) 'skip (verdict runner passes? expectation))))
        (test-result-set! runner 'result-kind kind)
        (count-member! runner)
        (tally! runner kind)
        ((test-runner-on-test-end runner) runner)))))

(define (noted runner property value)
  (test-result-set! runner property value)
  value)

;; Defines a form that takes an optional name and then the operands. It passes if `test` is true.
(define-syntax define-test-form
  (syntax-rules ()
    ((_ (keyword operand ...) (runner tested) test)
     (define-syntax keyword
       (lambda (use)
         (with-syntax ((form use))
           (syntax-case use ()
             ((_ operand ...)
              #'(run-test 'keyword (source-of form tested) "" (lambda (runner) test)))
             ((_ name operand ...)
              #'(run-test 'keyword (source-of form tested) name (lambda (runner) test))))))))))

(define-test-form (test-assert expression) (runner expression)
  (noted runner 'actual-value expression))

(define-syntax compare-with
  (syntax-rules ()
    ((_ same? runner expected expression)
     (let* ((wanted (noted runner 'expected-value expected))
            (got (noted runner 'actual-value expression)))
       (same? wanted got)))))

(define-test-form (test-eq expected expression) (runner expression)
  (compare-with eq? runner expected expression))

(define-test-form (test-eqv expected expression) (runner expression)
  (compare-with eqv? runner expected expression))

(define-test-form (test-equal expected expression) (runner expression)
  (compare-with equal? runner expected expression))

(define (close-enough? wanted got tolerance)
  (and (real? got) (<= (- wanted tolerance) got (+ wanted tolerance))))

(define-test-form (test-approximate expected expression margin) (runner expression)
  (compare-with (lambda (wanted got) (close-enough? wanted got (noted runner 'tolerance margin)))
                runner expected expression))

;;; Errors

;; Other systems have other notations for types, so one that is not known here matches anything.
(define (of-type? payload type)
  (cond ((procedure? type) (type payload))
        ((record-type-descriptor? type)
         (exists (lambda (part) (%record? part type))
                 (if (error-object? payload) (simple-conditions payload) (list payload))))
        (else #t)))

(define (raises? runner type thunk)
  (test-result-set! runner 'expected-error type)
  (guard (payload (#t (of-type? (noted runner 'actual-error payload) type)))
    (let-values ((results (thunk)))
      (when (= (length results) 1) (test-result-set! runner 'actual-value (car results)))
      #f)))

(define-syntax run-error-test
  (syntax-rules ()
    ((_ form name type expression)
     (run-test 'test-error (source-of form expression) name
               (lambda (runner) (raises? runner type (lambda () expression)))))))

(define-syntax test-error
  (lambda (use)
    (with-syntax ((form use))
      (syntax-case use ()
        ((_ expression) #'(run-error-test form "" #t expression))
        ((_ type expression) #'(run-error-test form "" type expression))
        ((_ name type expression) #'(run-error-test form name type expression))))))
