;;; The parser of patterns. It finds every mistake in their syntax, and gives a tree of these:
;;;
;;;     (any)                          (and patterns)
;;;     (variable identifier)          (or patterns)
;;;     (literal syntax)               (not patterns)
;;;     (pair car cdr)                 (satisfies expression)
;;;     (repeat item least most after) (apply expression pattern)
;;;     (vector before repeat-or-#f)   (record name ((index-or-field . pattern) ...))
;;;     (search path goal)             (get! identifier), (set! identifier)
;;;
;;; `repeat` is the rest of a sequence: from `least` to `most` items, and then one for each pattern
;;; in `after`. `most` is #f if there is no bound.

(define-library (cargo-scheme match patterns)
  (export parse-pattern pattern-case named?)
  (import (cargo-scheme primitives) (cargo-scheme lists))
  (begin
    (define-syntax pattern-case
      (syntax-rules ()
        ((_ pattern ((tag field ...) body ...) ...)
         (let ((fields (cdr pattern)))
           (case (car pattern)
             ((tag) (apply (lambda (field ...) body ...) fields))
             ...)))))

    ;;; Operators

    ;; Operators are known by name, so it is no matter what the importer has bound.
    (define (named? x name)
      (and (identifier? x) (eq? (syntax->datum x) name)))

    ;; The same for the head of a list, where a standard one may also have been imported by another
    ;; name.
    (define (operator-name x)
      (and (identifier? x)
           (let ((standard (find-tail 'match (lambda (it) (free-identifier=? it x))
                                      (list #'quote #'quasiquote #'and #'or #'not #'= #'set!))))
             (syntax->datum (if standard (car standard) x)))))

    (define (ellipsis? x)
      (or (named? x '...) (named? x '___)))

    ;; `..3` and `__3` stand for three or more.
    (define (least-count x)
      (let* ((name (symbol->string (syntax->datum x))) (size (string-length name)))
        (and (> size 2)
             (member (substring name 0 2) '(".." "__"))
             (char<=? #\0 (string-ref name 2) #\9)
             (let ((count (string->number (substring name 2 size))))
               (and (exact-integer? count) count)))))

    ;; For an operator that repeats the pattern before it, how many counts follow it.
    (define (repeater-arity x)
      (and (identifier? x)
           (case (syntax->datum x)
             ((... ___ **1) 0)
             ((=.. ..=) 1)
             ((*.. ..*) 2)
             (else (and (least-count x) 0)))))

    ;;; Patterns

    (define (parse-pattern form pattern)
      (define (refuse message part)
        (syntax-violation #f message form part))

      (define (parse pattern)
        (syntax-case pattern ()
          (name (identifier? #'name) (parse-identifier #'name))
          ((head . _)
           (or (parse-operation pattern)
               (let ((usage (usage-of (operator-name #'head))))
                 (if usage (refuse usage pattern) (parse-list pattern pattern)))))
          (#(item ...) (sequence->vector pattern (parse-items pattern #'(item ...))))
          (_ `(literal ,pattern))))

      (define (parse-identifier name)
        (cond ((or (named? name '_) (free-identifier=? name #'_)) '(any))
              ((repeater-arity name)
               (refuse "this must follow a pattern in a list or a vector" name))
              ((named? name '***) (refuse "expected (path *** pattern)" name))
              (else `(variable ,name))))

      ;; Gives #f unless `pattern` is an operator with the operands that it takes.
      (define (parse-operation pattern)
        (syntax-case pattern ()
          ((head operand ...)
           (let ((operands #'(operand ...)))
             (case (operator-name #'head)
               ((quote) (syntax-case operands () ((datum) `(literal ,#'datum)) (_ #f)))
               ((quasiquote) (syntax-case operands () ((datum) (parse-quasi #'datum 0)) (_ #f)))
               ((and) `(and ,(map parse operands)))
               ((or) `(or ,(map parse operands)))
               ((not) (and (pair? operands) `(not ,(map parse operands))))
               ((?) (and (pair? operands)
                         `(and ((satisfies ,(car operands)) ,@(map parse (cdr operands))))))
               ((=) (syntax-case operands ()
                      ((procedure result) `(apply ,#'procedure ,(parse #'result)))
                      (_ #f)))
               ((get! set!) (syntax-case operands ()
                              ((name) (identifier? #'name) (list (operator-name #'head) #'name))
                              (_ #f)))
               (($ struct) (parse-record operands by-position))
               ((@ object) (parse-record operands by-name))
               (else #f))))
          (_ #f)))

      ;; `struct` and `object` are missing, since they are good names for variables too.
      (define (usage-of operator)
        (case operator
          ((quote) "expected (quote datum)")
          ((quasiquote) "expected (quasiquote datum)")
          ((unquote unquote-splicing) "this belongs inside a quasiquote")
          ((and) "expected (and pattern ...)")
          ((or) "expected (or pattern ...)")
          ((not) "expected (not pattern pattern ...)")
          ((?) "expected (? predicate pattern ...)")
          ((=) "expected (= procedure pattern)")
          ((get!) "expected (get! name)")
          ((set!) "expected (set! name)")
          (($) "expected ($ record-type pattern ...)")
          ((@) "expected (@ record-type (field pattern) ...)")
          (else #f)))

      (define (parse-record operands parse-fields)
        (let ((fields (and (pair? operands)
                           (identifier? (car operands))
                           (parse-fields (cdr operands)))))
          (and fields `(record ,(car operands) ,fields))))

      (define (by-position fields)
        (let loop ((fields fields) (index 0))
          (if (null? fields)
              '()
              (let ((first (parse (car fields))))
                (cons (cons index first) (loop (cdr fields) (+ index 1)))))))

      (define (by-name fields)
        (syntax-case fields ()
          (((name pattern) ...)
           (not (find-tail 'match (lambda (it) (not (identifier? it))) #'(name ...)))
           (map (lambda (name pattern) (cons (syntax->datum name) (parse pattern)))
                #'(name ...) #'(pattern ...)))
          (_ #f)))

      ;; `(a . (? f))` is read as `(a ? f)`, so each tail of the list `whole` may be an operation.
      (define (parse-list whole rest)
        (syntax-case rest ()
          ((path stars . goal)
           (named? #'stars '***)
           (syntax-case #'goal ()
             ((goal) `(search ,(parse #'path) ,(parse #'goal)))
             (_ (refuse "expected (path *** pattern)" whole))))
          ((_ repeater . _)
           (repeater-arity #'repeater)
           (syntax-case rest ()
             ((item ...) (sequence->list whole (parse-items whole #'(item ...)) '(literal ())))
             (_ (refuse "a list with an ellipsis cannot have a dotted tail" whole))))
          ((first . rest)
           (let ((first (parse #'first)))
             `(pair ,first ,(or (parse-operation #'rest) (parse-list whole #'rest)))))
          (_ (parse rest))))

      ;;; Sequences
      ;;;
      ;;; A sequence is a list of patterns, and of `(repeated pattern least most)`.

      (define (parse-items whole items)
        (cond ((null? items) '())
              ((and (pair? (cdr items)) (repeater-arity (cadr items)))
               => (lambda (arity)
                    (let* ((item (parse (car items)))
                           (bounds (parse-bounds (cadr items) arity (cddr items))))
                      (cons `(repeated ,item ,@bounds)
                            (parse-items whole (list-tail (cddr items) arity))))))
              (else
               (let ((item (parse (car items))))
                 (cons item (parse-items whole (cdr items)))))))

      (define (parse-bounds repeater arity rest)
        (define (count-at index)
          (let ((count (and (< index (length rest)) (syntax->datum (list-ref rest index)))))
            (if (and (fixnum? count) (>= count 0))
                count
                (refuse (if (= arity 1) "a count must follow this" "two counts must follow this")
                        repeater))))
        (case arity
          ((0) (list (cond ((ellipsis? repeater) 0) ((least-count repeater)) (else 1)) #f))
          ((1) (list (count-at 0) (count-at 0)))
          (else
           (when (> (count-at 0) (count-at 1))
             (refuse "the second count is less than the first" (cadr rest)))
           (list (count-at 0) (count-at 1)))))

      (define (repeated? item)
        (eq? (car item) 'repeated))

      ;; `sequence` begins with what is repeated.
      (define (sequence->repeat whole sequence)
        (when (find-tail 'match repeated? (cdr sequence))
          (refuse "a list or a vector can have only one ellipsis" whole))
        `(repeat ,@(cdar sequence) ,(cdr sequence)))

      (define (sequence->list whole sequence tail)
        (cond ((null? sequence) tail)
              ((not (repeated? (car sequence)))
               `(pair ,(car sequence) ,(sequence->list whole (cdr sequence) tail)))
              ((equal? (syntax->datum tail) '(literal ())) (sequence->repeat whole sequence))
              (else (refuse "a list with an ellipsis cannot have a dotted tail" whole))))

      (define (sequence->vector whole sequence)
        (let loop ((rest sequence) (before '()))
          (cond ((null? rest) `(vector ,sequence #f))
                ((repeated? (car rest)) `(vector ,(reverse before) ,(sequence->repeat whole rest)))
                (else (loop (cdr rest) (cons (car rest) before))))))

      ;;; Quasi-patterns

      ;; `depth` counts the quasiquotes inside the outermost one.
      (define (parse-quasi datum depth)
        (define (nested keyword operand depth)
          `(pair (literal ,keyword) (pair ,(parse-quasi operand depth) (literal ()))))
        (syntax-case datum ()
          ((keyword operand)
           (quasi-form? datum)
           (cond ((named? #'keyword 'quasiquote) (nested #'keyword #'operand (+ depth 1)))
                 ((> depth 0) (nested #'keyword #'operand (- depth 1)))
                 ((named? #'keyword 'unquote) (parse #'operand))
                 (else (refuse "this must be an item of a list or a vector" datum))))
          ((_ . _)
           (let split ((rest datum) (items '()))
             (syntax-case rest ()
               ((item . more) (not (quasi-form? rest)) (split #'more (cons #'item items)))
               (_ (let ((sequence (parse-quasi-items (reverse items) depth)))
                    (sequence->list datum sequence (parse-quasi rest depth)))))))
          (#(item ...) (sequence->vector datum (parse-quasi-items #'(item ...) depth)))
          (_ `(literal ,datum))))

      (define (quasi-form? datum)
        (syntax-case datum ()
          ((keyword _)
           (and (identifier? #'keyword)
                (memq (syntax->datum #'keyword) '(quasiquote unquote unquote-splicing))))
          (_ #f)))

      (define (parse-quasi-items items depth)
        (define (before rest item)
          (cons item (parse-quasi-items rest depth)))
        (if (null? items)
            '()
            (syntax-case (car items) ()
              ((keyword operand)
               (and (= depth 0) (named? #'keyword 'unquote-splicing))
               (before (cdr items) `(repeated ,(parse #'operand) 0 #f)))
              (item
               (and (pair? (cdr items)) (ellipsis? (cadr items)))
               (before (cddr items) `(repeated ,(parse-quasi #'item depth) 0 #f)))
              (item (before (cdr items) (parse-quasi #'item depth))))))

      (parse pattern))))
