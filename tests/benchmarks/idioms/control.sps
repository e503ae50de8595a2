;;; Continuations, the dynamic environment, exceptions, promises, deep recursion and dispatch.

(import (chezscheme) (timing))

(inputs (five 5) (ten 10) (digits (iota 10)) (work (lambda () five)) (call (lambda (f) (f))))

;; Calls `bottom` under `depth` frames.
(define (under depth bottom)
  (if (= depth 0) (bottom) (- depth (under (- depth 1) bottom))))

;;; Continuations

(inputs (ignore (lambda (k) five)) (invoke (lambda (k) (k five))))

(idiom "call/cc, not invoked" (i) (call/cc ignore))
(idiom "call/cc, invoked at once" (i) (call/cc invoke))
(idiom "call/1cc, invoked at once" (i) (call/1cc invoke))

(idiom "call/cc, escape from for-each" (i)
  (call/cc (lambda (return) (for-each (lambda (n) (when (= n five) (return n))) digits))))

(idiom "call/cc, escape from recursion" (i)
  (call/cc (lambda (return) (under ten (lambda () (return i))))))

(idiom "call/1cc, escape from recursion" (i)
  (call/1cc (lambda (return) (under ten (lambda () (return i))))))

(idiom "call/cc under 100 frames" (i) (under 100 (lambda () (call/cc invoke))))

(idiom "call/cc, entered 10 times" (i)
  (let* ((entries 0)
         (again (call/cc values)))
    (set! entries (+ entries 1))
    (if (< entries ten) (again again) entries)))

(define (make-counter capture)
  (define return #f)
  (define (resume ignored)
    (do ((n 0 (+ n 1))) (#f)
      (capture (lambda (k) (set! resume k) (return n)))))
  (lambda ()
    (capture (lambda (k) (set! return k) (resume #f)))))

(inputs (next (make-counter call/cc)) (next-once (make-counter call/1cc)))

(idiom "generator by call/cc" (i) (next))
(idiom "generator by call/1cc" (i) (next-once))

;;; The dynamic environment

(inputs (level (make-parameter 0)) (width (make-parameter 0 abs)) (fluid 0))

(idiom "dynamic-wind" (i) (dynamic-wind work work work))
(idiom "dynamic-wind, escaped" (i)
  (call/cc (lambda (return) (dynamic-wind work (lambda () (return i)) work))))

(idiom "parameter, read" (i) (level))
(idiom "parameterize" (i) (parameterize ((level i)) (work)))
(idiom "parameterize, 2 with a converter" (i) (parameterize ((level i) (width i)) (width)))
(idiom "fluid-let" (i) (fluid-let ((fluid i)) (work)))

;;; Exceptions

(inputs (fail (lambda () (raise 'failed))))

(idiom "guard, nothing raised" (i) (guard (e (#t e)) (work)))
(idiom "guard, raise" (i) (guard (e ((symbol? e) e)) (fail)))
(idiom "guard, raise under 100 frames" (i) (guard (e (#t e)) (under 100 fail)))
(idiom "guard, passed outwards" (i) (guard (e (#t e)) (guard (e ((string? e) e)) (fail))))
(idiom "guard, error" (i) (guard (e ((error? e) (condition-message e))) (error 'who "failed" i)))
(idiom "guard, a primitive's error" (i) (guard (e ((assertion-violation? e) i)) (car five)))
(idiom "with-exception-handler" (i) (with-exception-handler ignore work))
(idiom "raise-continuable" (i) (with-exception-handler ignore (lambda () (raise-continuable i))))
(idiom "compound condition" (i)
  (condition-message (condition (make-warning) (make-who-condition i) (make-message-condition ""))))

;;; Promises

(inputs (promise (delay five)))

(idiom "delay and force" (i) (force (call (lambda () (delay i)))))
(idiom "force, again" (i) (force promise))

;;; Deep recursion

(define (count-down n)
  (if (= n 0) '() (cons n (count-down (- n 1)))))

(inputs (thousand 1000) (million 1000000))

(idiom "recursion, 1,000 deep" (i) (under thousand work))
(idiom "recursion, 1,000,000 deep" (i) (under million work))
(idiom "recursion that conses, 1,000 deep" (i) (car (count-down thousand)))
(idiom "recursion that conses, 1,000,000 deep" (i) (car (count-down million)))

;;; Dispatch

(inputs (symbols '#(if quote other do lambda unless set! cond))
        (characters (list->vector (string->list "a(7 ;\"z)")))
        (numbers '#(0 21 3 99 14 1 8 17)))

(define-syntax pick
  (syntax-rules ()
    ((_ keys i) (vector-ref keys (fxand i 7)))))

(idiom "case, 3 symbols" (i) (case (pick symbols i) ((quote) 1) ((if) 5) ((lambda) ten) (else 0)))
(idiom "case, 24 symbols" (i)
  (case (pick symbols i)
    ((quote) 1) ((if) 5) ((lambda) ten) ((define) 2) ((begin) 9) ((let let* letrec) five)
    ((and or) 4) ((when unless) 3) ((case) 8) ((cond) i) ((delay force) 7) ((guard raise) 6)
    ((set!) 11) ((import export library) 13) ((do) 12) (else 0)))

(idiom "case, 3 characters" (i) (case (pick characters i) ((#\() 1) ((#\) #\;) ten) (else 0)))
(idiom "case, 24 characters" (i)
  (case (pick characters i)
    ((#\( #\[) 1) ((#\) #\]) ten) ((#\space #\tab #\newline) 5) ((#\;) five) ((#\") i)
    ((#\0 #\1 #\2 #\3 #\4 #\5 #\6 #\7 #\8 #\9) 2) ((#\' #\` #\,) 9) ((#\+ #\-) 4) (else 0)))

(idiom "case, 3 fixnums" (i) (case (pick numbers i) ((0) 1) ((1) ten) ((3) 5) (else 0)))
(idiom "case, 24 fixnums" (i)
  (case (pick numbers i)
    ((0) 1) ((1) ten) ((2) 5) ((3) 2) ((4) 9) ((5 6 7) five) ((8) 4) ((9 10) 3) ((11) 8) ((12) i)
    ((13 14) 7) ((15 16) 6) ((17) 11) ((18 19 20) 13) ((21) 12) ((22 23) 14) (else 0)))

(inputs (data (vector 1 'a "b" #\c '(d) '#(e) 2.5 car)))

(idiom "cond on types" (i)
  (let ((x (pick data i)))
    (cond ((null? x) 0) ((pair? x) 1) ((symbol? x) 2) ((string? x) 3) ((vector? x) 4)
          ((char? x) 5) ((procedure? x) 6) ((integer? x) 7) ((number? x) 8) (else 9))))

(idiom "quasiquote" (i) `(let ((x ,i)) (if x ,five (quote ,ten))))
(idiom "quasiquote, splicing" (i) `(begin ,@digits #(,i ,@digits) end))
