;;; What each directive of `format` does. They are Chez Scheme's, which has them from Common Lisp.

(define-library (cargo-scheme format directives)
  (export write-formatted)
  (import (cargo-scheme primitives)
          (only (cargo-scheme chez printing) print-gensym)
          (cargo-scheme checks)
          (only (cargo-scheme control) parameterize)
          (only (rnrs base) map)
          (cargo-scheme format numbers)
          (cargo-scheme format parse)
          (cargo-scheme format words))
  (begin
    ;;; Arguments

    ;; `all` is a vector, and `next` the index of the one to take next. `refuse` takes a message.
    ;; `rounds` is the arguments of the `~:{` that these are one round of, or #f.
    (define-record-type arguments
      (make-arguments all next who refuse rounds)
      arguments?
      (all all-arguments)
      (next next-index set-next-index!)
      (who arguments-who)
      (refuse arguments-refuse)
      (rounds arguments-rounds))

    (define (refuse arguments message) ((arguments-refuse arguments) message))
    (define (exhausted? arguments) (= (remaining arguments) 0))

    (define (remaining arguments)
      (- (vector-length (all-arguments arguments)) (next-index arguments)))

    (define (take! arguments)
      (when (exhausted? arguments) (refuse arguments "too few arguments for"))
      (let ((index (next-index arguments)))
        (set-next-index! arguments (+ index 1))
        (vector-ref (all-arguments arguments) index)))

    (define (checked arguments accept? expected x)
      (if (accept? x) x (wrong-type (arguments-who arguments) expected x)))

    (define (take-checked! arguments accept? expected)
      (checked arguments accept? expected (take! arguments)))

    ;; The next argument is a list of arguments.
    (define (take-arguments! outer rounds)
      (let ((items (list->vector (take-checked! outer list? "a proper list"))))
        (make-arguments items 0 (arguments-who outer) (arguments-refuse outer) rounds)))

    (define (take-control! arguments)
      (parse-control (take-checked! arguments string? "a control string")
                     (arguments-refuse arguments)))

    (define (move-to! arguments index)
      (unless (<= 0 index (vector-length (all-arguments arguments)))
        (refuse arguments "a jump leaves the arguments of"))
      (set-next-index! arguments index))

    (define (move-by! arguments distance)
      (move-to! arguments (+ (next-index arguments) distance)))

    ;;; Parameters

    (define (parameters! directive arguments)
      (let loop ((parameters (directive-parameters directive)))
        (if (null? parameters)
            '()
            (let ((value (case (car parameters)
                           ((next) (take! arguments))
                           ((remaining) (remaining arguments))
                           (else (car parameters)))))
              (cons value (loop (cdr parameters)))))))

    (define (count? x) (and (exact-integer? x) (<= 0 x #xffffff)))
    (define (offset? x) (and (exact-integer? x) (count? (abs x))))

    ;; Binds each name to the next of the `given` parameters, or to its default.
    (define-syntax with-parameters
      (syntax-rules ()
        ((_ arguments given () body ...)
         (begin (unless (null? given) (refuse arguments "a directive has too many parameters in"))
                body ...))
        ((_ arguments given ((name accept? default) more ...) body ...)
         (let* ((value (and (pair? given) (car given)))
                (name (cond ((not value) default)
                            ((accept? value) value)
                            (else (refuse arguments "a directive has an unfit parameter in"))))
                (rest (if (pair? given) (cdr given) '())))
           (with-parameters arguments rest (more ...) body ...)))))

    ;;; Directives that give the text of one argument

    (define (text-of print x)
      (let ((port (open-output-string)))
        (print x port)
        (get-output-string port)))

    (define (write-plain-names x port)
      (parameterize ((print-gensym #f)) (write x port)))

    ;; The least multiple of `step` that is at least `wanted`, and not negative.
    (define (round-up wanted step)
      (if (and (> wanted 0) (> step 0)) (* step (ceiling (/ wanted step))) 0))

    (define (object-text print given arguments at?)
      (with-parameters arguments given
          ((width count? 0) (step count? 1) (least count? 0) (fill char? #\space))
        (let* ((text (text-of print (take! arguments)))
               (gap (make-string (+ least (round-up (- width least (string-length text)) step))
                                 fill)))
          (if at? (string-append gap text) (string-append text gap)))))

    (define (radix-text radix given arguments colon? at?)
      (with-parameters arguments given
          ((width count? 0) (fill char? #\space) (comma char? #\,) (interval count? 3))
        (let ((x (take! arguments)))
          (pad-left (cond ((exact-integer? x)
                           (integer-text x radix at? (and colon? comma) interval))
                          ((and (number? x) (exact? x)) (string-upcase (number->string x radix)))
                          (else (text-of display x)))
                    width
                    fill))))

    (define (numeral-text given arguments colon? at?)
      (define (radix? x) (and (exact-integer? x) (<= 2 x 36)))
      (if (and (pair? given) (car given))
          (radix-text (checked arguments radix? "a radix" (car given)) (cdr given) arguments colon?
                      at?)
          (let ((n (take-checked! arguments exact-integer? "an exact integer")))
            (cond (at? (roman-text n colon?))
                  (colon? (ordinal-text n))
                  (else (cardinal-text n))))))

    (define (real-text arguments width finite-text)
      (let ((x (take-checked! arguments real? "a real number")))
        (if (finite? x) (finite-text x) (pad-left (number->string x) width #\space))))

    (define (scientific-text text given arguments at?)
      (with-parameters arguments given
          ((width count? #f) (digits count? #f) (exponent-digits count? #f) (scale offset? 1)
           (overflow char? #f) (fill char? #\space) (marker char? #\e))
        (real-text arguments width
                   (lambda (x)
                     (text x width digits exponent-digits scale overflow fill marker at?)))))

    (define (character-text c colon? at?)
      (let ((written (text-of write c)))
        (cond ((not colon?) (if at? written (string c)))
              ((= (string-length written) 3) (string c))
              (else (string-append "<" (string-copy written 2) ">")))))

    (define (plural-text arguments colon? at?)
      (when colon? (move-by! arguments -1))
      (if (eqv? (take! arguments) 1) (if at? "y" "") (if at? "ies" "s")))

    ;;; Layout

    (define (tab-width given arguments here at?)
      (with-parameters arguments given ((stop count? 1) (step count? 1))
        (cond (at? (max stop (- (round-up (+ here stop) step) here)))
              ((< here stop) (- stop here))
              ((= step 0) 0)
              (else (- step (remainder (- here stop) step))))))

    (define (recased text colon? at?)
      (cond ((and colon? at?) (string-upcase text))
            (colon? (string-titlecase text))
            (else
             (let ((lower (string-downcase text)))
               (let loop ((index 0))
                 (when (and at? (< index (string-length lower)))
                   (if (char-alphabetic? (string-ref lower index))
                       (string-set! lower index (char-titlecase (string-ref lower index)))
                       (loop (+ index 1)))))
               lower))))

    ;; Spreads the texts over the width. An empty text at either end puts a gap there.
    (define (justify texts given arguments colon? at? port)
      (with-parameters arguments given
          ((width count? 0) (step count? 1) (least count? 0) (fill char? #\space))
        (let* ((texts (append (if colon? '("") '()) texts (if at? '("") '())))
               (texts (if (< (length texts) 2) (cons "" texts) texts))
               (gaps (- (length texts) 1))
               (size (apply + (map string-length texts)))
               (room (- (+ width (round-up (- (+ size (* gaps least)) width) step)) size)))
          (write-string (car texts) port)
          (let loop ((texts (cdr texts)) (gaps gaps) (room (max room 0)))
            (when (pair? texts)
              (let ((gap (ceiling (/ room gaps))))
                (write-string (make-string gap fill) port)
                (write-string (car texts) port)
                (loop (cdr texts) (- gaps 1) (- room gap))))))))

    ;;; Control. These give #f, or how far a `~^` escapes: from this `round`, or from `all`.

    (define (run pieces arguments port)
      (cond ((null? pieces) #f)
            ((string? (car pieces))
             (write-string (car pieces) port)
             (run (cdr pieces) arguments port))
            (else (or (perform (car pieces) arguments port) (run (cdr pieces) arguments port)))))

    (define (run-clause clause arguments port)
      (run (clause-pieces clause) arguments port))

    (define (choose clauses given arguments colon? at? port)
      (define (expect-clauses count)
        (unless (= (length clauses) count)
          (refuse arguments "~[ has a wrong number of clauses in")))
      (cond (colon? (expect-clauses 2)
                    (run-clause (if (take! arguments) (cadr clauses) (car clauses)) arguments port))
            (at? (expect-clauses 1)
                 (and (take! arguments)
                      (begin (move-by! arguments -1) (run-clause (car clauses) arguments port))))
            (else
             (with-parameters arguments given ((index exact-integer? (take! arguments)))
               (let loop ((clauses clauses) (number 0))
                 (cond ((eqv? number index) (run-clause (car clauses) arguments port))
                       ((null? (cdr clauses)) #f)
                       ((directive-colon? (clause-end (car clauses)))
                        (run-clause (cadr clauses) arguments port))
                       (else (loop (cdr clauses) (+ number 1)))))))))

    (define (iterate clause given arguments colon? at? port)
      (with-parameters arguments given ((most count? #f))
        (let* ((body (if (null? (clause-pieces clause))
                         (take-control! arguments)
                         (clause-pieces clause)))
               (items (if at? arguments (take-arguments! arguments #f))))
          (let loop ((count 0) (forced? (directive-colon? (clause-end clause))))
            (unless (or (eqv? count most) (and (exhausted? items) (not forced?)))
              (let* ((before (remaining items))
                     (own (if (and colon? (> before 0)) (take-arguments! items items) items))
                     (escape (run body own port)))
                (unless (if colon? (eq? escape 'all) escape)
                  (when (and (not most) (> before 0) (= before (remaining items)))
                    (refuse arguments "~{ takes no argument, and would never end, in"))
                  (loop (+ count 1) #f))))))
        #f))

    (define (escape given arguments colon?)
      (define (number x) (checked arguments exact-integer? "an exact integer" x))
      (let ((given (map number (remq #f given))))
        (and (case (length given)
               ((0) (exhausted? (or (and colon? (arguments-rounds arguments)) arguments)))
               ((1) (zero? (car given)))
               ((2) (apply = given))
               (else (apply <= given)))
             (if colon? 'all 'round))))

    ;; The text of each clause, up to one that escapes.
    (define (clause-texts clauses arguments)
      (let ((port (open-output-string)))
        (if (or (null? clauses) (run-clause (car clauses) arguments port))
            '()
            (cons (get-output-string port) (clause-texts (cdr clauses) arguments)))))

    (define (perform directive arguments port)
      (let ((given (parameters! directive arguments))
            (colon? (directive-colon? directive))
            (at? (directive-at? directive))
            (clauses (directive-clauses directive)))
        (define (put text) (write-string text port) #f)
        (define (put-object print)
          (if (null? given)
              (begin (print (take! arguments) port) #f)
              (put (object-text print given arguments at?))))
        (define (put-repeated c)
          (with-parameters arguments given ((count count? 1)) (put (make-string count c))))
        (case (directive-letter directive)
          ((#\a) (put-object display))
          ((#\s #\w) (put-object (if colon? write-plain-names write)))
          ((#\% #\n) (put-repeated #\newline))
          ((#\~) (put-repeated #\~))
          ((#\|) (put-repeated #\page))
          ((#\d) (put (radix-text 10 given arguments colon? at?)))
          ((#\b) (put (radix-text 2 given arguments colon? at?)))
          ((#\o) (put (radix-text 8 given arguments colon? at?)))
          ((#\x) (put (radix-text 16 given arguments colon? at?)))
          ((#\r) (put (numeral-text given arguments colon? at?)))
          ((#\c) (put (character-text (take-checked! arguments char? "a character") colon? at?)))
          ((#\p) (put (plural-text arguments colon? at?)))
          ((#\e) (put (scientific-text exponential-text given arguments at?)))
          ((#\g) (put (scientific-text general-text given arguments at?)))
          ((#\f)
           (with-parameters arguments given
               ((width count? #f) (places count? #f) (scale offset? 0) (overflow char? #f)
                (fill char? #\space))
             (put (real-text arguments width
                             (lambda (x) (fixed-text x width places scale overflow fill at?))))))
          ((#\$)
           (with-parameters arguments given
               ((places count? 2) (least-whole count? 1) (width count? 0) (fill char? #\space))
             (put (real-text arguments width
                             (lambda (x)
                               (monetary-text x places least-whole width fill colon? at?))))))
          ((#\&)
           (with-parameters arguments given ((count count? 1))
             (put (make-string (if (%port-at-line-start? port) (max 0 (- count 1)) count)
                               #\newline))))
          ((#\t)
           (put (make-string (tab-width given arguments (%string-port-column port) at?) #\space)))
          ((#\*)
           (with-parameters arguments given ((count count? (if at? 0 1)))
             (if at? (move-to! arguments count) (move-by! arguments (if colon? (- count) count)))
             #f))
          ((#\?)
           (let ((pieces (take-control! arguments)))
             (put (text-of (lambda (own port) (run pieces own port))
                           (if at? arguments (take-arguments! arguments #f))))))
          ((#\()
           (let* ((inner (open-output-string)) (escape (run-clause (car clauses) arguments inner)))
             (put (recased (get-output-string inner) colon? at?))
             escape))
          ((#\<) (justify (clause-texts clauses arguments) given arguments colon? at? port) #f)
          ((#\[) (choose clauses given arguments colon? at? port))
          ((#\{) (iterate (car clauses) given arguments colon? at? port))
          ((#\^) (escape given arguments colon?))
          (else (refuse arguments (string-append "~" (string (directive-letter directive))
                                                 " is no directive, in"))))))

    ;; Whether it has one of the directives, at any depth.
    (define (uses? letters pieces)
      (and (pair? pieces)
           (or (and (not (string? (car pieces)))
                    (or (memv (directive-letter (car pieces)) letters)
                        (uses? letters
                               (apply append
                                      (map clause-pieces (directive-clauses (car pieces)))))))
               (uses? letters (cdr pieces)))))

    (define (write-formatted who port control items)
      (define (refuse message) (assertion-violation who message control))
      (unless (string? control) (wrong-type who "a control string" control))
      (let ((pieces (parse-control control refuse))
            (arguments (make-arguments (list->vector items) 0 who refuse #f)))
        ;; Only a string port knows its column, so what may tabulate is formatted to one.
        (if (uses? '(#\t #\{) pieces)
            (let ((buffer (open-output-string)) (start (if (%port-at-line-start? port) 0 1)))
              ;; The buffer begins in mid-line if the port does.
              (write-string (make-string start #\space) buffer)
              (run pieces arguments buffer)
              (write-string (get-output-string buffer) port start))
            (run pieces arguments port))
        (unless (or (exhausted? arguments) (uses? '(#\* #\^ #\[ #\{ #\?) pieces))
          (refuse "too many arguments for"))))))
