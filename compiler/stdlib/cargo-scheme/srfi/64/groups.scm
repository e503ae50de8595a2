;;; Groups of tests, and the choice of those that run.

;;; Specifiers

(define (test-match-name name)
  (lambda (runner) (equal? (test-runner-test-name runner) name)))

(define test-match-nth
  (case-lambda
    ((n) (test-match-nth n 1))
    ((n count)
     (check-natural 'test-match-nth n)
     (check-natural 'test-match-nth count)
     (let ((calls 0))
       (lambda (runner)
         (set! calls (+ calls 1))
         (and (<= n calls) (< calls (+ n count))))))))

(define (specifier who x)
  (cond ((procedure? x) x)
        ((string? x) (test-match-name x))
        ((and (exact-integer? x) (>= x 0)) (test-match-nth 1 x))
        (else (wrong-type who "a procedure, a name or a count" x))))

(define (specifiers who xs)
  (map (lambda (x) (specifier who x)) xs))

;; Every specifier is asked, in order, since some count the calls.
(define (answers specifiers runner)
  (map (lambda (matches?) (and (matches? runner) #t)) specifiers))

(define (any-matches? specifiers runner)
  (pair? (memq #t (answers specifiers runner))))

(define (all-match? specifiers runner)
  (not (memq #f (answers specifiers runner))))

(define (test-match-any . xs)
  (let ((parts (specifiers 'test-match-any xs)))
    (lambda (runner) (any-matches? parts runner))))

(define (test-match-all . xs)
  (let ((parts (specifiers 'test-match-all xs)))
    (lambda (runner) (all-match? parts runner))))

(define (test-skip x)
  (let ((runner (current-runner 'test-skip)))
    (set-to-skip! runner (cons (specifier 'test-skip x) (to-skip runner)))))

(define (test-expect-fail x)
  (let ((runner (current-runner 'test-expect-fail)))
    (set-to-fail! runner (cons (specifier 'test-expect-fail x) (to-fail runner)))))

;;; Groups

(define (runner-owned-by owner)
  (let ((runner (test-runner-create)))
    (set-owner! runner owner)
    runner))

;; A test, or a whole group, is one more member of the group around it.
(define (count-member! runner)
  (let ((groups (open-groups runner)))
    (when (pair? groups) (set-group-count! (car groups) (+ (group-count (car groups)) 1)))))

(define test-begin
  (case-lambda
    ((name) (test-begin name #f))
    ((name count)
     (when count (check-natural 'test-begin count))
     (unless (test-runner-current) (test-runner-current (runner-owned-by 'test-begin)))
     (let ((runner (test-runner-current)))
       (count-member! runner)
       (set-test-name! runner name)
       ((test-runner-on-group-begin runner) runner name count)
       (set-open-groups! runner (cons (make-group name count 0 (to-skip runner) (to-fail runner))
                                      (open-groups runner)))))))

(define test-end
  (case-lambda
    (() (test-end #f))
    ((name)
     (let* ((runner (current-runner 'test-end))
            (groups (open-groups runner)))
       (when (null? groups) (assertion-violation 'test-end "no group is open"))
       (close-group! runner (car groups) name)
       (set-open-groups! runner (cdr groups))
       (when (and (null? (cdr groups)) (not (eq? (owner runner) 'test-apply)))
         (finish! runner))))))

(define (close-group! runner group name)
  (let ((count (group-count group)) (expected (expected-count group)))
    (set-test-name! runner (group-name group))
    (when (and name (not (equal? name (group-name group))))
      ((test-runner-on-bad-end-name runner) runner (group-name group) name))
    (when (and expected (not (= count expected)))
      ((test-runner-on-bad-count runner) runner count expected))
    ((test-runner-on-group-end runner) runner)
    (set-to-skip! runner (outer-to-skip group))
    (set-to-fail! runner (outer-to-fail group))))

(define (finish! runner)
  ((test-runner-on-final runner) runner)
  (when (owner runner)
    (set-owner! runner #f)
    (add-to-totals! runner)
    (test-runner-current #f)))

(define (skips-group? runner name)
  (test-result-clear runner)
  (set-test-name! runner name)
  (any-matches? (to-skip runner) runner))

(define (run-group name body)
  (let ((runner (test-runner-current)))
    (cond ((and runner (skips-group? runner name))
           (test-result-set! runner 'result-kind 'skip)
           (count-member! runner)
           (tally! runner 'skip))
          (else (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name)))))))

;; A body that may be empty, or end with a definition.
(define-syntax body-thunk
  (syntax-rules ()
    ((_ form ...) (lambda () form ... (if #f #f)))))

(define-syntax test-group
  (syntax-rules ()
    ((_ name form ...) (run-group name (body-thunk form ...)))))

(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ name form ... cleanup)
     (test-group name (dynamic-wind (body-thunk) (body-thunk form ...) (body-thunk cleanup))))))

;;; Choosing the runner

(define (call-with-runner runner thunk)
  (check-runner 'test-with-runner runner)
  (parameterize ((test-runner-current runner)) (thunk)))

(define-syntax test-with-runner
  (syntax-rules ()
    ((_ runner form ...) (call-with-runner runner (lambda () form ...)))))

(define (call-with-selection runner choices thunk)
  (let* ((outer (selections runner))
         (inner (if (null? choices) outer (cons (apply test-match-any choices) outer))))
    (dynamic-wind (lambda () (set-selections! runner inner))
                  thunk
                  (lambda () (set-selections! runner outer)))))

(define (test-apply first . more)
  (let* ((given? (test-runner? first))
         (backwards (reverse (if (and given? (pair? more)) more (cons first more))))
         (thunk (car backwards))
         (choices (specifiers 'test-apply (reverse (cdr backwards))))
         (existing (if given? first (test-runner-current))))
    (check-procedure 'test-apply thunk)
    (let ((runner (or existing (runner-owned-by 'test-apply))))
      (test-with-runner runner
        (let-values ((results (call-with-selection runner choices thunk)))
          (unless existing
            (set-test-name! runner "")
            (finish! runner))
          (apply values results))))))
