;;; `pretty-print`. A datum becomes a tree of groups, each of which goes on one line if it fits, and
;;; is otherwise broken as its keyword, or its shape, suggests.

(define-library (cargo-scheme chez pretty)
  (export pretty-print pretty-line-length pretty-one-line-limit pretty-initial-indent
          pretty-standard-indent pretty-maximum-lines pretty-format pretty-file print-brackets)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme hashtables)
          (cargo-scheme chez parameters)
          (only (cargo-scheme chez printing) print-graph print-length print-level)
          (only (cargo-scheme control) call/cc parameterize)
          (only (cargo-scheme ports) call-with-input-file call-with-output-file)
          (only (rnrs base) map)
          (only (rnrs lists) fold-left))
  (begin
    (define-parameters count-parameter
      (pretty-line-length 75) (pretty-one-line-limit 60) (pretty-initial-indent 0)
      (pretty-standard-indent 1))

    (define pretty-maximum-lines (limit-parameter 'pretty-maximum-lines #f))
    (define print-brackets (flag-parameter 'print-brackets #t))

    ;; A form whose keyword has a format is laid out as one with a body.
    (define formats (make-weak-eq-hashtable))

    (define pretty-format
      (case-lambda
        ((keyword) (check-symbol 'pretty-format keyword) (hashtable-ref formats keyword #f))
        ((keyword format)
         (check-symbol 'pretty-format keyword)
         (hashtable-set! formats keyword format))))

    ;;; Documents: strings, and groups of documents

    ;; The first `header` items begin on the first line. The others stand under the `first` item,
    ;; under the `second`, or at the indentation of a `body`; one to a line, unless `fills?`.
    (define-record-type group
      (make-group open items close width header alignment fills?)
      group?
      (open group-open)
      (items group-items)
      (close group-close)
      (width group-width)
      (header group-header)
      (alignment group-alignment)
      (fills? group-fills?))

    (define (width document)
      (if (string? document) (string-length document) (group-width document)))

    (define (new-group open items close header alignment fills?)
      (let ((frame (+ (string-length open) (string-length close) (max 0 (- (length items) 1)))))
        (make-group open items close (fold-left + frame (map width items)) header alignment
                    fills?)))

    (define abbreviations
      '((quote . "'") (quasiquote . "`") (unquote . ",") (unquote-splicing . ",@") (syntax . "#'")
        (quasisyntax . "#`") (unsyntax . "#,") (unsyntax-splicing . "#,@")))

    ;; The roles of a form's operands on its first line, then that of all the others; #f if it is
    ;; not a form that has a body.
    (define (roles form)
      (case (car form)
        ((begin) '(code))
        ((cond case-lambda exclusive-cond meta-cond) '(clause))
        ((lambda) '(data code))
        ((define define-syntax define-values define-record-type set! when unless library module
          define-library guard rec)
         '(code code))
        ((case syntax-rules record-case) '(code clause))
        ((syntax-case) '(code data clause))
        ((let let* letrec letrec* let-values let*-values let-syntax letrec-syntax fluid-let
          parameterize with-syntax)
         (if (and (pair? (cdr form)) (symbol? (cadr form))) '(code bindings code) '(bindings code)))
        ((do) '(bindings code))
        (else (and (hashtable-ref formats (car form) #f) '(code code)))))

    ;; What `print-length` and `print-level` leave of `x`, inside so many lists.
    (define (abridged x depth)
      (define (items x count)
        (cond ((null? x) x)
              ((not (pair? x)) (abridged x (+ depth 1)))
              ((or (eqv? depth (print-level)) (eqv? count (print-length))) '(...))
              (else (cons (abridged (car x) (+ depth 1)) (items (cdr x) (+ count 1))))))
      (cond ((pair? x) (items x 0))
            ((vector? x) (list->vector (items (vector->list x) 0)))
            (else x)))

    (define (written x)
      (let ((port (open-output-string)))
        (write x port)
        (get-output-string port)))

    ;; Calls `on-cycle`, which must not return, if the datum contains itself.
    (define (document-of datum on-cycle)
      (define open-parts (make-eq-hashtable))

      (define (convert x role)
        (cond ((not (or (pair? x) (vector? x))) (written x))
              ((or (hashtable-contains? open-parts x) (%circular-list? x)) (on-cycle))
              (else (hashtable-set! open-parts x #t)
                    (let ((group (if (pair? x)
                                     (convert-list x role)
                                     (new-group "#(" (items (vector->list x) '(code)) ")" 1 'first
                                                #t))))
                      (hashtable-delete! open-parts x)
                      group))))

      ;; The last of the roles serves all that remain.
      (define (items x roles)
        (cond ((null? x) '())
              ((pair? x) (cons (convert (car x) (car roles))
                               (items (cdr x) (if (null? (cdr roles)) roles (cdr roles)))))
              (else (list (new-group ". " (list (convert x 'code)) "" 1 'first #f)))))

      (define (convert-list x role)
        (define (bracketed header alignment)
          (let ((open (if (print-brackets) "[" "(")) (close (if (print-brackets) "]" ")")))
            (new-group open (items x '(code)) close header alignment #f)))
        (case role
          ((clause) (bracketed 1 'first))
          ((binding) (bracketed 2 'second))
          ((bindings) (new-group "(" (items x '(binding)) ")" 1 'first #f))
          ((data) (new-group "(" (items x '(code)) ")" 1 'first #t))
          (else (convert-form x))))

      (define (convert-form x)
        (cond ((and (pair? (cdr x)) (null? (cddr x)) (assq (car x) abbreviations))
               => (lambda (entry) (new-group (cdr entry) (items (cdr x) '(code)) "" 1 'first #f)))
              ((and (list? x) (roles x))
               => (lambda (roles)
                    (new-group "(" (items x (cons 'code roles)) ")" (length roles) 'body #f)))
              (else
               (let* ((parts (items x '(code)))
                      (is-short? (<= (width (car parts)) 3))
                      (fills? (and (> (length parts) 5) (not (memq (car x) '(and or))))))
                 (cond ((and fills? (not (symbol? (car x))) (string? (car parts)))
                        (new-group "(" parts ")" 1 'first #t))
                       (is-short? (new-group "(" parts ")" 2 'second fills?))
                       (else (new-group "(" parts ")" 1 'body fills?)))))))

      (convert datum 'code))

    ;;; Layout

    (define (write-flat document port)
      (cond ((string? document) (write-string document port))
            (else (write-string (group-open document) port)
                  (do ((items (group-items document) (cdr items))) ((null? items))
                    (write-flat (car items) port)
                    (when (pair? (cdr items)) (write-char #\space port)))
                  (write-string (group-close document) port))))

    ;; Whether what began at `start` may go on to `end`, with `trailing` closers after it.
    (define (fits? start end trailing)
      (and (<= (- end start) (pretty-one-line-limit)) (<= (+ end trailing) (pretty-line-length))))

    ;; Past this column nothing is broken, or the indentation of deep data would grow quadratically.
    (define deepest-column 1000)

    ;; Gives the column that it ends in, or #f if it took several lines.
    (define (lay-out document column trailing port)
      (let ((end (+ column (width document))))
        (cond ((or (string? document)
                   (null? (group-items document))
                   (fits? column end trailing)
                   (> column (max deepest-column (pretty-line-length))))
               (write-flat document port)
               end)
              (else (lay-out-broken document column trailing port) #f))))

    (define (lay-out-broken group column trailing port)
      (let* ((start (+ column (string-length (group-open group))))
             (indent (case (group-alignment group)
                       ((first) start)
                       ((second) (+ start (width (car (group-items group))) 1))
                       (else (+ start (pretty-standard-indent))))))
        (write-string (group-open group) port)
        (let loop ((items (group-items group)) (index 0) (line-start column) (here start))
          (when (pair? items)
            (let* ((item (car items))
                   (trailing (if (null? (cdr items)) (+ trailing (width (group-close group))) 0))
                   ;; A filled line stops one short of the limit, as Chez Scheme's does.
                   (stays? (and here
                                (or (< index (group-header group))
                                    (and (group-fills? group)
                                         (fits? (- line-start 1) (+ here 1 (width item))
                                                trailing)))))
                   (at (cond ((= index 0) start) (stays? (+ here 1)) (else indent))))
              (unless stays? (newline port))
              (write-string (make-string (if stays? (- at here) at) #\space) port)
              (loop (cdr items) (+ index 1) (if stays? line-start indent)
                    (lay-out item at trailing port)))))
        (write-string (group-close group) port)))

    (define pretty-print
      (case-lambda
        ((x) (pretty-print x ((%current-output-port))))
        ((x port)
         (unless (and (output-port? port) (textual-port? port))
           (wrong-type 'pretty-print "a textual output port" port))
         (let ((text (open-output-string)))
          (lay-out (document-for x) (pretty-initial-indent) 0 text)
          (write-string (first-lines (get-output-string text) (pretty-maximum-lines)) port))
        (newline port))))

    (define (document-for x)
      (call/cc
       (lambda (return)
         (define (flat) (return (written x)))
         (define (whole) (document-of x flat))
         (cond ((and (print-length) (print-level)) (document-of (abridged x 0) flat))
               ((or (print-length) (print-level)) (whole) (document-of (abridged x 0) flat))
               ((and (print-graph) (has-labels? x)) (flat))
               (else (whole))))))

    (define (has-labels? x)
      (not (string=? (written x) (parameterize ((print-graph #f)) (written x)))))

    (define (first-lines text count)
      (let loop ((at 0) (left count))
        (cond ((or (not count) (= at (string-length text))) text)
              ((not (char=? (string-ref text at) #\newline)) (loop (+ at 1) left))
              ((<= left 1) (string-append (substring text 0 at) " ..."))
              (else (loop (+ at 1) (- left 1))))))

    (define (pretty-file source target)
      (call-with-input-file source
        (lambda (in)
          (call-with-output-file target
            (lambda (out)
              (do ((x (read in) (read in))) ((eof-object? x))
                (pretty-print x out)
                (newline out)))))))))
