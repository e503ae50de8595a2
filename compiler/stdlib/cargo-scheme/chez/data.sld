;;; Chez Scheme's procedures on characters, strings, vectors and bytevectors, beyond R6RS.

(define-library (cargo-scheme chez data)
  (export char- (rename copy-characters! string-copy!) substring-fill! vector-set-fixnum!
          string-truncate! bytevector-truncate!
          bytevector->s8-list s8-list->bytevector enum-set? char-name gensym-prefix gensym-count
          (rename checked-arity-mask procedure-arity-mask) virtual-register set-virtual-register!
          virtual-register-count case-sensitive)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (rnrs lists) find remp)
          (only (rnrs enums) make-enumeration))
  (begin
    (define (char- a b) (- (char->integer a) (char->integer b)))

    (define (copy-characters! source start target at count)
      (check-count 'string-copy! start)
      (check-count 'string-copy! count)
      (string-copy! target at source start (+ start count)))

    (define (substring-fill! text start end fill) (string-fill! text fill start end))

    ;; A program must use the result, and these give it a copy.
    (define (string-truncate! text size) (string-copy text 0 size))
    (define (bytevector-truncate! bytes size) (bytevector-copy bytes 0 size))

    (define (vector-set-fixnum! elements index n)
      (vector-set! elements index (checked-fixnum 'vector-set-fixnum! n)))

    (define (bytevector->s8-list bytes) (bytevector->sint-list bytes 'big 1))
    (define (s8-list->bytevector numbers) (sint-list->bytevector numbers 'big 1))

    (define (enum-set? x)
      (%record? x (%record-type-of (make-enumeration '()))))

    (define (checked-arity-mask procedure)
      (check-procedure 'procedure-arity-mask procedure)
      (%arity-mask procedure))

    (define gensym-prefix
      (case-lambda
        (() (%gensym-prefix))
        ((prefix) (%gensym-prefix (if (symbol? prefix) (symbol->string prefix) prefix))
         (if #f #f))))

    (define gensym-count
      (case-lambda
        (() (%gensym-count))
        ((count) (%gensym-count count) (if #f #f))))

    ;; The lowest bit of the reader's switches says that it folds case.
    (define case-sensitive
      (let ((switches (%read-switches)))
        (case-lambda
          (() (even? (switches)))
          ((on?) (switches (bitwise-ior (bitwise-and (switches) -2) (if on? 0 1)))))))

    ;; Of two names for a character, the earlier is its own. The reader does not learn new ones.
    (define char-names
      '((nul . #\nul) (alarm . #\alarm) (backspace . #\backspace) (tab . #\tab)
        (newline . #\newline)
        (linefeed . #\newline) (vtab . #\vtab) (page . #\page) (return . #\return) (esc . #\esc)
        (space . #\space) (delete . #\delete) (rubout . #\delete) (bel . #\alarm) (vt . #\vtab)
        (nel . #\x85) (ls . #\x2028)))

    (define char-name
      (case-lambda
        ((x) (cond ((symbol? x) (cond ((assq x char-names) => cdr) (else #f)))
                   ((not (char? x)) (wrong-type 'char-name "a character or a symbol" x))
                   ((find (lambda (entry) (char=? (cdr entry) x)) char-names) => car)
                   (else #f)))
        ((name c)
         (check-symbol 'char-name name)
         (when c (check-char 'char-name c))
         (let ((others (remp (lambda (entry) (eq? (car entry) name)) char-names)))
           (set! char-names (if c (cons (cons name c) others) others))))))

    (define registers (make-vector 16 0))
    (define (virtual-register-count) (vector-length registers))
    (define (virtual-register index) (vector-ref registers index))
    (define (set-virtual-register! index x) (vector-set! registers index x))))
