(import (scheme base) (srfi 64) (only (rnrs records inspection) record-rtd) (check) (blame))

;; What `observe` gives at the end of each test.
(define (observed observe thunk)
  (let ((runner (test-runner-null)))
    (test-runner-on-test-end! runner (lambda (runner) (note (observe runner))))
    (effects (test-with-runner runner (thunk)))))

(define-syntax kinds
  (syntax-rules ()
    ((_ form ...) (observed test-result-kind (lambda () form ...)))))

(define (counts runner)
  (map (lambda (count) (count runner))
       (list test-runner-pass-count test-runner-fail-count test-runner-xpass-count
             test-runner-xfail-count test-runner-skip-count)))

;;; Tests

(expect (kinds (test-assert 0) (test-assert "named" #f) (test-assert (raise 'trouble)))
        (pass fail fail))
(expect (kinds (test-eq 'a 'a) (test-eq "named" (list 1) (list 1))) (pass fail))
(expect (kinds (test-eqv 1.5 1.5) (test-eqv "named" 1 1.0)) (pass fail))
(expect (kinds (test-equal (list 1) (list 1)) (test-equal "named" (car '()) 1)) (pass fail))
(expect (kinds (test-approximate 1 1.5 0.5) (test-approximate "named" 1 0.4 0.5)
               (test-approximate 1 +nan.0 9) (test-approximate 1 'a 9))
        (pass fail fail fail))
(expect (kinds (test-error (car '())) (test-error #t (raise #f)) (test-error "named" #t 1)
               (test-error symbol? (raise 'a)) (test-error symbol? (raise 1)) (test-error (values)))
        (pass pass fail pass fail fail))

(define-record-type trouble (make-trouble) trouble?)

(expect (let ((type (record-rtd (make-trouble))))
          (kinds (test-error type (raise (make-trouble))) (test-error type (car '()))))
        (pass fail))
(expect (kinds (test-approximate (note "name") (note 1) (note 2) (note 3))) ("name" 1 2 3 pass))

;;; Skipping, and expected failures

(define (four-tests)
  (for-each (lambda (name) (test-assert name #t)) '("a" "b" "c" "d")))

(expect (kinds (test-skip 1) (test-assert (note 'evaluated))) (skip))
(expect (kinds (test-skip "b") (test-skip (test-match-nth 3)) (four-tests)) (pass skip skip pass))
(expect (kinds (test-skip (test-match-nth 2 2)) (four-tests)) (pass skip skip pass))
(expect (kinds (test-skip (test-match-any "a" 2 (test-match-name "d"))) (four-tests))
        (skip skip pass skip))
(expect (kinds (test-skip (test-match-all "c" (test-match-nth 3))) (four-tests))
        (pass pass skip pass))
(expect (kinds (test-expect-fail 2) (test-assert #f) (test-assert #t) (test-assert #f))
        (xfail xpass fail))
(expect (kinds (test-skip "a")
               (test-group "inner" (test-skip "b") (test-expect-fail "c") (four-tests))
               (four-tests))
        (skip skip xpass pass skip pass pass pass))
(expect (kinds (test-skip "group") (test-group "group" (note 'entered)) (test-assert #t)) (pass))
(expect (kinds (test-skip "c") (test-apply "a" "c" four-tests) (test-assert #t))
        (pass skip skip skip pass))
(expect (let ((runner (test-runner-null))) (test-apply runner 3 four-tests) (counts runner))
        (3 0 0 0 1))

;;; Groups and events

(define (events thunk)
  (let ((runner (test-runner-null)))
    (for-each (lambda (event install! installed)
                (define (callback runner . details)
                  (note (cons event details)))
                (install! runner callback)
                (unless (eq? (installed runner) callback) (note 'not-installed)))
              '(test tested begin end count name final)
              (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
                    test-runner-on-group-end! test-runner-on-bad-count!
                    test-runner-on-bad-end-name! test-runner-on-final!)
              (list test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin
                    test-runner-on-group-end test-runner-on-bad-count test-runner-on-bad-end-name
                    test-runner-on-final))
    (test-with-runner runner (thunk))))

(expect (effects (events (lambda ()
                           (test-begin "outer" 2)
                           (test-assert (note 'runs))
                           (test-group "inner" (define two 2) (test-skip two) (test-assert #t))
                           (test-end "outer"))))
        ((begin "outer" 2) (test) runs (tested) (begin "inner" #f) (test) (tested) (end) (end)
         (final)))
(expect (effects (events (lambda () (test-begin "one" 3) (test-end "other"))))
        ((begin "one" 3) (name "one" "other") (count 0 3) (end) (final)))
(expect (effects (events (lambda ()
                           (guard (problem (#t (note problem)))
                             (test-group-with-cleanup "group" (raise 'trouble) (note 'cleaned))))))
        ((begin "group" #f) cleaned (end) (final) trouble))
(expect (observed (lambda (runner)
                    (list (test-runner-test-name runner) (test-runner-group-path runner)
                          (test-runner-group-stack runner) (test-passed? runner)))
                  (lambda ()
                    (test-group "a" (test-group "b" (test-assert "c" #t)) (test-assert #f))))
        (("c" ("a" "b") ("b" "a") #t) ("" ("a") ("a") #f)))

;;; Results

(expect (observed (lambda (runner)
                    (map (lambda (property) (test-result-ref runner property 'none))
                         '(source-form expected-value actual-value expected-error actual-error)))
                  (lambda () (test-eqv 1 (+ 1 1)) (test-error "named" #t (raise 'trouble))))
        (((test-eqv 1 (+ 1 1)) 1 2 none none)
         ((test-error "named" #t (raise 'trouble)) none none #t trouble)))

(define runner (test-runner-null))

(expect (list (test-runner? runner) (test-runner? '()) (test-result-kind runner)) (#t #f #f))
(test-result-set! runner 'colour 'red)
(test-result-set! runner 'size 1)
(test-result-set! runner 'colour 'blue)
(test-result-remove runner 'size)
(expect (let ((archive (test-result-alist runner)))
          (test-result-clear runner)
          (list archive (test-result-alist runner) (test-result-ref runner 'colour)))
        (((colour . blue)) () #f))
(test-runner-on-test-begin! runner (lambda (runner) (note (test-result-kind))))
(expect (effects (test-with-runner runner (test-skip "a") (test-expect-fail "b") (four-tests)))
        (skip xfail #f #f))
(expect (test-with-runner runner (list (eq? (test-runner-get) runner) (test-passed?))) (#t #t))
(expect (counts runner) (2 0 1 0 1))
(test-runner-reset runner)
(expect (list (counts runner) (test-result-kind runner)) ((0 0 0 0 0) #f))
(test-runner-aux-value! runner 'mine)
(expect (test-runner-aux-value runner) mine)

;;; The default runner

(define-syntax output
  (syntax-rules ()
    ((_ form ...)
     (parameterize ((current-output-port (open-output-string)))
       form ...
       (get-output-string (current-output-port))))))

(expect-blame (test-runner-get))
(expect (output (test-group "quiet" (test-assert #t))) "quiet: 1 passed, 0 failed\n")
(expect (output (test-apply "a" four-tests)) "1 passed, 0 failed, 3 skipped\n")
(expect (output (test-apply (lambda () (test-group "a") (test-group "b")))) "0 passed, 0 failed\n")
(expect (test-runner-current) #f)
(expect (let ((simple (test-runner-create)))
          (map (lambda (installed callback) (eq? (installed simple) callback))
               (list test-runner-on-test-begin test-runner-on-test-end test-runner-on-group-begin
                     test-runner-on-group-end test-runner-on-bad-count test-runner-on-bad-end-name
                     test-runner-on-final)
               (list test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
                     test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
                     test-on-final-simple)))
        (#t #t #t #t #t #t #t))
(test-runner-factory test-runner-null)
(expect (output (test-group "silent" (test-assert #f))) "")
(test-runner-factory test-runner-simple)

;;; Misuse

(expect-blame (test-assert #t))
(expect-blame (test-end))
(expect-blame (test-skip 1))
(expect-blame (test-result-kind))
(expect-blame (test-begin "a" -1))
(expect-blame (test-runner-current 1))
(expect-blame (test-runner-factory 1))
(expect-blame (test-with-runner 1 2))
(expect-blame (test-apply runner))
(expect-blame (test-apply 'a four-tests))
(expect-blame (test-match-nth 'a))
(expect-blame (test-match-any #f))
(expect-blame (test-result-ref 1 'a))
(expect-blame (test-runner-on-final! runner 1))
(expect-blame (test-runner-pass-count 1))
(expect-blame (test-runner-group-path 1))
(test-with-runner (test-runner-simple) (test-begin "a") (expect-blame (test-end "b")))
(test-with-runner runner (expect-blame (test-end)))
(report)

(test-begin "suite")
(test-equal "passes" 2 (+ 1 1))
(test-begin "inner" 9)
(test-equal "differs" '("a") (list (string #\b)))
(test-assert (< 2 1))
(test-approximate 1 (/ 3 2) 0.25)
(test-eqv 1 (error "no good:" "text" 2))
(test-error (+ 1 2))
(test-end "inner")
(test-expect-fail 2)
(test-assert "known" #f)
(test-eq "mended" 'a 'a)
(test-skip 1)
(test-assert #f)
(test-end "suite")
