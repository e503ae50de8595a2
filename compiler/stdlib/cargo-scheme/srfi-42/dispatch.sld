;;; The generators of SRFI 42 that choose a sequence by their arguments, at run time.

(define-library (cargo-scheme srfi-42 dispatch)
  (export : :dispatched :-dispatch-ref :-dispatch-set! make-initial-:-dispatch dispatch-union)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme srfi-42 loops)
          (cargo-scheme srfi-42 generators))
  (begin
    ;;; Dispatchers

    ;; Unlike those of `:generator-proc`, these two make no closure for each element.

    (define (list-generator items)
      (lambda (empty)
        (if (pair? items)
            (let ((item (car items)))
              (set! items (cdr items))
              item)
            empty)))

    (define (position-generator sequence size ref)
      (let ((at 0))
        (lambda (empty)
          (if (fx<? at size)
              (let ((item (ref sequence at)))
                (set! at (fx+ at 1))
                item)
              empty))))

    (define (initial-dispatch arguments)
      (define (all? kind?)
        (let loop ((rest arguments))
          (or (null? rest) (and (kind? (car rest)) (loop (cdr rest))))))
      (define (whole join) (if (null? (cdr arguments)) (car arguments) (join arguments)))
      (define-syntax by-count
        (syntax-rules ()
          ((_ (generator operand ...) ...)
           (apply (case-lambda ((operand ...) (:generator-proc (generator operand ...))) ...
                               (others #f))
                  arguments))))
      (cond ((null? arguments) 'SRFI42)
            ((all? list?) (list-generator (whole joined-lists)))
            ((all? string?)
             (let ((text (whole joined-strings)))
               (position-generator text (string-length text) string-ref)))
            ((all? vector?)
             (let ((items (whole joined-vectors)))
               (position-generator items (vector-length items) vector-ref)))
            ((all? exact-integer?) (by-count (:range b) (:range a b) (:range a b step)))
            ((all? real?) (by-count (:real-range b) (:real-range a b) (:real-range a b step)))
            ((all? char?) (by-count (:char-range a b)))
            ((and (input-port? (car arguments))
                  (or (null? (cdr arguments)) (procedure? (cadr arguments))))
             (by-count (:port port) (:port port get)))
            (else #f)))

    (define (make-initial-:-dispatch) initial-dispatch)

    (define installed initial-dispatch)

    (define (:-dispatch-ref) installed)

    (define (:-dispatch-set! dispatch)
      (check-procedure ':-dispatch-set! dispatch)
      (set! installed dispatch))

    (define (dispatch-union one other)
      (define (names dispatch)
        (let ((name (dispatch '())))
          (if (list? name) name (list name))))
      (check-procedure 'dispatch-union one)
      (check-procedure 'dispatch-union other)
      (lambda (arguments)
        (if (null? arguments)
            (append (names one) (names other))
            (let* ((first (one arguments)) (second (other arguments)))
              (when (and first second)
                (assertion-violation 'dispatch-union "both dispatchers accept the arguments"
                                     (names one) (names other) arguments))
              (or first second)))))

    ;;; Generators

    (define finished (list 'finished))

    (define (dispatched who dispatch arguments)
      (check-procedure who dispatch)
      (let ((generator (dispatch arguments)))
        (if (procedure? generator)
            generator
            (assertion-violation who "no generator accepts the arguments" arguments))))

    (define-generator :dispatched
      ((_ k x dispatch first more ...)
       (:do k
            (let ((generate (dispatched ':dispatched dispatch (list first more ...)))))
            ((x (generate finished)))
            (not (eq? x finished))
            (let ())
            #t
            ((generate finished)))))

    (define (counts? start stop)
      (and (fixnum? start) (fixnum? stop) (eq? installed initial-dispatch)))

    ;; A generator procedure, or the pair of a range's ends, which the loop counts through itself.
    (define source-of
      (case-lambda
        ((a) (if (counts? 0 a) (cons 0 a) (dispatched ': installed (list a))))
        ((a b) (if (counts? a b) (cons a b) (dispatched ': installed (list a b))))
        (arguments (dispatched ': installed arguments))))

    (define-generator :
      ((_ k x first more ...)
       (:do k
            (let ((source (source-of first more ...))))
            ((x (if (pair? source) (car source) (source finished))))
            (if (pair? source) (< x (cdr source)) (not (eq? x finished)))
            (let ())
            #t
            ((if (pair? source) (+ x 1) (source finished))))))))
