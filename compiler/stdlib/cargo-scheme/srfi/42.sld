;;; SRFI 42: eager comprehensions.

(define-library (cargo-scheme srfi 42)
  (export do-ec list-ec append-ec string-ec string-append-ec vector-ec vector-of-length-ec
          sum-ec product-ec min-ec max-ec any?-ec every?-ec first-ec last-ec fold-ec fold3-ec
          : :list :string :vector :integers :range :real-range :char-range :port :dispatched
          :do :let :parallel :while :until
          :-dispatch-ref :-dispatch-set! make-initial-:-dispatch dispatch-union :generator-proc)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme srfi-42 loops)
          (cargo-scheme srfi-42 generators)
          (cargo-scheme srfi-42 dispatch))
  (begin
    (define-syntax do-ec
      (syntax-rules ()
        ((_ qualifier ... command)
         (comprehend () (qualifier ...) (next) (begin command (next)) (if #f #f)))))

    ;;; Folds

    (define-syntax fold-ec
      (syntax-rules ()
        ((_ initial qualifier ... expression combine)
         (comprehend ((result initial)) (qualifier ...) (next)
           (let ((x expression)) (next (combine x result)))
           result))))

    (define-syntax fold3-ec
      (syntax-rules ()
        ((_ if-empty qualifier ... expression start combine)
         (comprehend ((result #f) (empty? #t)) (qualifier ...) (next)
           (let ((x expression)) (next (if empty? (start x) (combine x result)) #f))
           (if empty? if-empty result)))))

    (define-syntax sum-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (fold-ec 0 qualifier ... expression +))))

    (define-syntax product-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (fold-ec 1 qualifier ... expression *))))

    (define (refuse-empty who)
      (assertion-violation who "the sequence is empty"))

    (define-syntax min-ec
      (syntax-rules ()
        ((_ qualifier ... expression)
         (fold3-ec (refuse-empty 'min-ec) qualifier ... expression min min))))

    (define-syntax max-ec
      (syntax-rules ()
        ((_ qualifier ... expression)
         (fold3-ec (refuse-empty 'max-ec) qualifier ... expression max max))))

    (define-syntax last-ec
      (syntax-rules ()
        ((_ default qualifier ... expression)
         (comprehend ((result default)) (qualifier ...) (next) (next expression) result))))

    ;;; Searches

    (define-syntax first-ec
      (syntax-rules ()
        ((_ default qualifier ... expression)
         (let ((result default))
           (comprehend () (qualifier ...) (next) expression result)))))

    (define-syntax any?-ec
      (syntax-rules ()
        ((_ qualifier ... test) (first-ec #f qualifier ... (if test) #t))))

    (define-syntax every?-ec
      (syntax-rules ()
        ((_ qualifier ... test) (first-ec #t qualifier ... (not test) #f))))

    ;;; Collections

    (define-syntax list-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (reverse (fold-ec '() qualifier ... expression cons)))))

    ;; A list of the values, each of which `check` has seen.
    (define-syntax checked-list-ec
      (syntax-rules ()
        ((_ who check qualifier ... expression)
         (list-ec qualifier ... (let ((x expression)) (check 'who x) x)))))

    (define-syntax append-ec
      (syntax-rules ()
        ((_ qualifier ... expression)
         (apply append (checked-list-ec append-ec check-list qualifier ... expression)))))

    (define-syntax string-ec
      (syntax-rules ()
        ((_ qualifier ... expression)
         (list->string (checked-list-ec string-ec check-char qualifier ... expression)))))

    (define-syntax string-append-ec
      (syntax-rules ()
        ((_ qualifier ... expression)
         (apply string-append
                (checked-list-ec string-append-ec string-size qualifier ... expression)))))

    (define-syntax vector-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (list->vector (list-ec qualifier ... expression)))))

    (define (refuse-length message size)
      (assertion-violation 'vector-of-length-ec message size))

    (define-syntax vector-of-length-ec
      (syntax-rules ()
        ((_ count qualifier ... expression)
         (let ((size count))
           (check-count 'vector-of-length-ec size)
           (let ((result (make-vector size)))
             (comprehend ((at 0)) (qualifier ...) (next)
               (if (fx<? at size)
                   (begin (vector-set! result at expression) (next (fx+ at 1)))
                   (refuse-length "the sequence is longer than" size))
               (if (fx=? at size)
                   result
                   (refuse-length "the sequence is shorter than" size))))))))))
