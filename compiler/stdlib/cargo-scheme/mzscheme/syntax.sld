;;; MzScheme's names and forms for writing macros.
;;;
;;; A template with pattern variables in it gives a list of syntax objects, and not one object.
;;; These procedures take either.

(define-library (cargo-scheme mzscheme syntax)
  (export define-for-syntax datum->syntax-object syntax? syntax-e syntax->list raise-syntax-error
          syntax/loc quasisyntax/loc quote-syntax syntax-case* check-duplicate-identifier
          syntax-property syntax-property-symbol-keys syntax-track-origin syntax-recertify
          syntax-source syntax-line syntax-column syntax-span syntax-position syntax-source-module
          syntax-original? syntax-graph? module-path-index? module-path-index-split read-syntax
          port-count-lines! make-syntax-introducer map-syntax)
  (import (cargo-scheme primitives) (cargo-scheme checks) (cargo-scheme lists)
          (only (cargo-scheme sequences) vector-map)
          (cargo-scheme mzscheme built-syntax)
          (only (cargo-scheme mzscheme paths) path->complete-path path->string string->path)
          (only (rnrs lists) exists filter for-all remp))
  (begin
    (define-syntax define-for-syntax
      (syntax-rules ()
        ((_ . definition) (begin-for-syntax (define . definition)))))

    (define-syntax quote-syntax
      (syntax-rules ()
        ((_ datum) #'((... ...) datum))))

    ;; What a macro gives has the position of its use already.
    (define-syntax syntax/loc
      (syntax-rules ()
        ((_ place template) (begin place #'template))))

    (define-syntax quasisyntax/loc
      (syntax-rules ()
        ((_ place template) (begin place #`template))))

    ;; Each literal in a pattern becomes a pattern variable, which a fender compares with the
    ;; literal.
    (define-syntax syntax-case*
      (lambda (form)
        (define (convert-clause clause literals)
          (define tests '())
          (define (ellipsis? x) (and (identifier? x) (free-identifier=? x #'(... ...))))
          (define (repeated template depth)
            (if (= depth 0) template (repeated (list template #'(... ...)) (- depth 1))))
          (define (convert pattern depth)
            (syntax-case pattern ()
              (literal
               (and (identifier? #'literal)
                    (exists (lambda (other) (bound-identifier=? other #'literal)) literals))
               (let ((variable (car (generate-temporaries '(literal)))))
                 (set! tests (cons #`(all-match? same? (syntax #,(repeated variable depth))
                                                 (quote-syntax literal) #,depth)
                                   tests))
                 variable))
              ((item dots . rest)
               (ellipsis? #'dots)
               (cons* (convert #'item (+ depth 1)) #'dots (convert #'rest depth)))
              ((item . rest) (cons (convert #'item depth) (convert #'rest depth)))
              (#(item ...) (list->vector (convert #'(item ...) depth)))
              (_ pattern)))
          (syntax-case clause ()
            ((pattern fender ... result)
             (let ((pattern (convert #'pattern 0)))
               #`(#,pattern (and #,@tests fender ...) result)))))

        (syntax-case form ()
          ((_ subject (literal ...) comparison clause ...)
           #`(let ((same? comparison))
               (syntax-case subject ()
                 #,@(map (lambda (clause) (convert-clause clause #'(literal ...)))
                         #'(clause ...))))))))

    ;; As in MzScheme, the subject may be data with symbols in it.
    (define (all-match? same? matched literal depth)
      (cond ((> depth 0)
             (for-all (lambda (each) (all-match? same? each literal (- depth 1))) matched))
            ((symbol? matched) (same? (datum->syntax literal matched) literal))
            (else (and (identifier? matched) (same? matched literal)))))

    ;; The first syntax object in `x`, or #f.
    (define (first-syntax x)
      (cond ((%syntax? x) x)
            ((pair? x) (or (first-syntax (car x)) (first-syntax (cdr x))))
            ((vector? x) (first-syntax (vector->list x)))
            (else #f)))

    (define (syntax-e form)
      (unless (or (syntax? form) (null? form) (first-syntax form))
        (wrong-type 'syntax-e "a syntax object" form))
      (syntax-case form ()
        ((item ...) #'(item ...))
        ((first more ... . tail) #'(first more ... . tail))
        (#(item ...) (list->vector #'(item ...)))
        (_ (syntax->datum form))))

    (define (syntax->list form)
      (syntax-case form ()
        ((item ...) #'(item ...))
        (_ #f)))

    ;; A form has the context of its keyword, since a macro may have built the list around that.
    (define (context-of form)
      (syntax-case form ()
        ((keyword . _) (identifier? #'keyword) #'keyword)
        (_ (let ((part (first-syntax form)))
             (if part (%context-of part) (car (generate-temporaries '(context))))))))

    ;; The syntax objects in `datum` keep their own contexts. The result has the position of the
    ;; macro's use, whatever `position` is.
    (define datum->syntax-object
      (case-lambda
        ((form datum)
         (let ((context (context-of form)))
           (define (convert x)
             (cond ((or (%syntax? x) (null? x)) x)
                   ((plain-datum? x) (datum->syntax context x))
                   ((pair? x) (cons (convert (car x)) (convert (cdr x))))
                   ((vector? x) (vector-map convert x))
                   (else x)))
           (note-syntax! (convert datum))))
        ((form datum position) (datum->syntax-object form datum))
        ((form datum position model . certificates)
         (syntax-track-origin (datum->syntax-object form datum) model #f))))

    ;; Whether it holds no syntax, and nothing that only a transformer's result can carry.
    (define (plain-datum? x)
      (cond ((pair? x) (and (plain-datum? (car x)) (plain-datum? (cdr x))))
            ((vector? x) (plain-datum? (vector->list x)))
            (else (not (or (%syntax? x) (procedure? x) (%record-type-of x))))))

    ;; Applies `change` to each syntax object in `form`.
    (define (map-syntax change form)
      (define (walk x)
        (cond ((%syntax? x) (change x))
              ((pair? x) (cons (walk (car x)) (walk (cdr x))))
              ((vector? x) (vector-map walk x))
              (else x)))
      (note-syntax! (walk form)))

    (define (make-syntax-introducer)
      (let ((marked (car (generate-temporaries '(introducer)))))
        (lambda (form) (map-syntax (lambda (part) (%flip-mark part marked)) form))))

    (define (check-duplicate-identifier identifiers)
      (let search ((rest identifiers) (seen '()))
        (cond ((null? rest) #f)
              ((exists (lambda (other) (bound-identifier=? other (car rest))) seen) (car rest))
              (else (search (cdr rest) (cons (car rest) seen))))))

    ;;; Properties and positions

    (define syntax-property
      (case-lambda
        ((form key)
         (let ((entry (assq key (%syntax-properties form))))
           (and entry (cdr entry))))
        ((form key value)
         (let ((others (remp (lambda (entry) (eq? (car entry) key)) (%syntax-properties form))))
           (%with-syntax-properties form (cons (cons key value) others))))))

    (define (syntax-property-symbol-keys form)
      (filter symbol? (map car (%syntax-properties form))))

    ;; `new` with the properties of `old` too.
    (define (syntax-track-origin new old keyword)
      (let ((inherited (%syntax-properties old)))
        (if (null? inherited)
            new
            (%with-syntax-properties new (append (%syntax-properties new) inherited)))))

    ;; A macro may always expand into the private names of its module, so there are no certificates.
    (define (syntax-recertify new old inspector key) new)

    ;; `select` takes (file line column length).
    (define (position-part form select)
      (let ((position (%syntax-position (first-syntax form))))
        (and position (select position))))

    ;; A position names its file from a library directory.
    (define (syntax-source form)
      (position-part
       form
       (lambda (at)
         (or (exists (lambda (directory)
                       (let ((path (path->complete-path (car at) (path->complete-path directory))))
                         (and (file-exists? (path->string path)) path)))
                     (map (lambda (it) (if (equal? it "") "." it)) (%library-directories)))
             (string->path (car at))))))
    (define (syntax-line form) (position-part form cadr))
    (define (syntax-column form) (position-part form (lambda (at) (- (caddr at) 1))))
    (define (syntax-span form) (position-part form cadddr))
    (define (syntax-original? form) (position-part form pair?))

    ;; Syntax knows neither its offset nor its module, and #f says so.
    (define (syntax-position form) #f)
    (define (syntax-source-module form) #f)

    ;; Only that procedure could give one.
    (define (module-path-index? x) #f)
    (define (module-path-index-split x)
      (wrong-type 'module-path-index-split "a module path index" x))

    ;; A cycle in source is kept whole, as an atom is.
    (define (syntax-graph? form) #f)

    ;; It asks for positions in what `read-syntax` gives, and that has none.
    (define (port-count-lines! port)
      (unless (port? port) (wrong-type 'port-count-lines! "a port" port)))
    (define (read-syntax . source-and-port)
      (let ((datum (if (< (length source-and-port) 2) (read) (read (cadr source-and-port)))))
        (if (eof-object? datum) datum (%with-syntax-properties datum '()))))

    (define raise-syntax-error
      (case-lambda
        ((who message) (syntax-violation who message #f))
        ((who message form) (syntax-violation who message form))
        ((who message form subform) (syntax-violation who message form subform))))))
