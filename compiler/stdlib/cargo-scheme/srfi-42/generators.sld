;;; The typed generators of SRFI 42. What a loop works out from its arguments at the start is a loop
;;; variable that never changes, since an outer one would have to be assigned.

(define-library (cargo-scheme srfi-42 generators)
  (export :list :string :vector :integers :range :real-range :char-range :port :let
          define-generator joined-lists joined-strings joined-vectors)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme lists) for-each)
          (cargo-scheme srfi-42 loops))
  (begin
    ;; Adds the rule for an index variable to a generator's own rules.
    (define-syntax define-generator
      (syntax-rules ()
        ((_ name rule ...)
         (define-syntax name
           (syntax-rules (index)
             ((_ k x (index i) . operands)
              (:parallel k (name x . operands) (:do ((i 0)) #t ((+ i 1)))))
             rule ...)))))

    (define-generator :integers
      ((_ k x) (:do k ((x 0)) #t ((+ x 1)))))

    (define-generator :let
      ((_ k x expression) (:do k (let ((value expression))) () #t (let ((x value))) #f ())))

    ;;; Sequences

    (define (joined who check join sequences)
      (for-each (lambda (sequence) (check who sequence)) sequences)
      (apply join sequences))

    (define (joined-lists lists) (joined ':list check-list append lists))
    (define (joined-strings strings) (joined ':string string-size string-append strings))
    (define (joined-vectors vectors) (joined ':vector vector-size vector-append vectors))

    (define-generator :list
      ((_ k x expression)
       (:do k
            (let ((items expression)))
            ((rest items))
            (or (pair? rest) (if (null? rest) #f (wrong-type ':list "a proper list" items)))
            (let ((x (car rest))))
            #t
            ((cdr rest))))
      ((_ k x first more ...) (:list k x (joined-lists (list first more ...)))))

    (define-syntax by-position
      (syntax-rules ()
        ((_ k x who size ref expression)
         (:do k
              (let ((sequence expression)))
              ((at 0) (end (size who sequence)))
              (fx<? at end)
              (let ((x (ref sequence at))))
              #t
              ((fx+ at 1) end)))))

    (define-generator :string
      ((_ k x expression) (by-position k x ':string string-size string-ref expression))
      ((_ k x first more ...) (:string k x (joined-strings (list first more ...)))))

    (define-generator :vector
      ((_ k x expression) (by-position k x ':vector vector-size vector-ref expression))
      ((_ k x first more ...) (:vector k x (joined-vectors (list first more ...)))))

    ;;; Ranges

    (define (check-step who step)
      (when (zero? step) (wrong-type who "a step that is not zero" step)))

    (define-generator :range
      ((_ k x to) (:range k x 0 to))
      ((_ k x from to)
       (:do k
            (let ((start from) (stop to))
              (check-integer ':range start)
              (check-integer ':range stop))
            ((x start))
            (< x stop)
            (let ())
            #t
            ((+ x 1))))
      ((_ k x from to by)
       (:do k
            (let ((start from) (stop to) (step by))
              (check-integer ':range start)
              (check-integer ':range stop)
              (check-integer ':range step)
              (check-step ':range step))
            ((x start))
            (if (< step 0) (> x stop) (< x stop))
            (let ())
            #t
            ((+ x step)))))

    (define (check-real-range start stop step)
      (for-each (lambda (x) (unless (real? x) (wrong-type ':real-range "a real number" x)))
                (list start stop step))
      (check-step ':real-range step))

    (define-generator :real-range
      ((_ k x to) (:real-range k x 0 to 1))
      ((_ k x from to) (:real-range k x from to 1))
      ((_ k x from to by)
       (:do k
            (let ((start from) (stop to) (step by)) (check-real-range start stop step))
            ((i 0)
             (count (/ (- stop start) step))
             (origin (if (and (exact? stop) (exact? step)) start (inexact start))))
            (< i count)
            (let ((x (+ origin (* i step)))))
            #t
            ((+ i 1) count origin))))

    ;; The surrogates are no characters.
    (define (next-scalar code)
      (if (fx=? code #xd7ff) #xe000 (fx+ code 1)))

    (define-generator :char-range
      ((_ k x from to)
       (:do k
            (let ((least from) (most to))
              (check-char ':char-range least)
              (check-char ':char-range most))
            ((code (char->integer least)))
            (fx<=? code (char->integer most))
            (let ((x (integer->char code))))
            #t
            ((next-scalar code)))))

    ;;; Ports

    (define-generator :port
      ((_ k x source) (:port k x source read))
      ((_ k x source reader)
       (:do k
            (let ((port source) (get reader))
              (unless (input-port? port) (wrong-type ':port "an input port" port))
              (check-procedure ':port get))
            ((x (get port)))
            (not (eof-object? x))
            (let ())
            #t
            ((get port)))))))
