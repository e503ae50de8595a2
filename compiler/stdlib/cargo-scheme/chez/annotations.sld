;;; Where a syntax object came from, as Chez Scheme tells it: by annotations and source objects.
;;;
;;; Syntax knows its line and column. The offsets that a source object has are found by reading the
;;; file, so syntax whose file is not at hand has no annotation.

(define-library (cargo-scheme chez annotations)
  (export syntax->annotation make-annotation annotation? annotation-expression annotation-source
          annotation-stripped make-source-object source-object? source-object-sfd source-object-bfp
          source-object-efp source-object-line source-object-column source-file-descriptor
          source-file-descriptor? source-file-descriptor-path source-file-descriptor-checksum
          open-source-file locate-source locate-source-object-source make-source-file-descriptor
          annotation-options annotation-option-set with-source-path)
  (import (cargo-scheme primitives)
          (cargo-scheme hashtables)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (cargo-scheme settings) library-directories source-directories)
          (only (cargo-scheme ports) call-with-port)
          (only (rnrs base) map)
          (only (rnrs enums) define-enumeration)
          (only (rnrs lists) find))
  (begin
    ;; `starts` is the vector of the offsets at which the file's lines start, or #f.
    (define-record-type <source-file-descriptor>
      (new-descriptor path checksum starts)
      source-file-descriptor?
      (path source-file-descriptor-path)
      (checksum source-file-descriptor-checksum)
      (starts descriptor-starts))

    (define (source-file-descriptor path checksum)
      (new-descriptor path checksum #f))

    (define-record-type <source-object>
      (new-source-object sfd bfp efp line column)
      source-object?
      (sfd source-object-sfd)
      (bfp source-object-bfp)
      (efp source-object-efp)
      (line source-object-line)
      (column source-object-column))

    (define make-source-object
      (case-lambda
        ((sfd bfp efp) (new-source-object sfd bfp efp #f #f))
        ((sfd bfp efp line column) (new-source-object sfd bfp efp line column))))

    ;; The runtime knows this type by its uid, and reads the first three fields to make syntax of it.
    (define <annotation>
      (%intern-record-type
       (%make-record-type 'annotation #f '#(expression stripped position source options) #f)
       'cargo-scheme-annotation))

    (define (annotation? x) (%record? x <annotation>))
    (define (annotation-expression x) (%record-ref x <annotation> 0 'annotation-expression))
    (define (annotation-stripped x) (%record-ref x <annotation> 1 'annotation-stripped))
    (define (annotation-source x) (%record-ref x <annotation> 3 'annotation-source))
    (define (annotation-option-set x) (%record-ref x <annotation> 4 'annotation-option-set))

    (define-enumeration annotation-option (debug profile) annotation-options)

    (define/optional (make-annotation expression source stripped
                                      (options (annotation-options debug profile)))
      (%record <annotation> expression stripped (position-of source) source options))

    ;; The path, line, column and length of a source object, or #f if its file's lines are unknown.
    (define (position-of source)
      (and (source-object? source)
           (source-file-descriptor? (source-object-sfd source))
           (let* ((sfd (source-object-sfd source))
                  (start (source-object-bfp source))
                  (starts (descriptor-starts sfd)))
             (define (at line column)
               (list (source-file-descriptor-path sfd) line column
                     (- (source-object-efp source) start)))
             (cond ((source-object-line source)
                    (at (source-object-line source) (source-object-column source)))
                   (starts (let ((line (line-of start starts)))
                             (at line (column-of start line starts))))
                   (else #f)))))

    (define/optional (make-source-file-descriptor path port (rewind? #f))
      (let ((bytes (get-bytevector-all port)))
        (when rewind? (set-port-position! port 0))
        (new-descriptor path (equal-hash bytes)
                        (line-starts (if (eof-object? bytes) "" (utf8->string bytes))))))

    ;;; Files

    ;; Positions name a file by its path within a library directory.
    (define (open-source path)
      (let* ((directories (append (map car (library-directories)) (source-directories)))
             (places (map (lambda (directory) (string-append directory "/" path)) directories))
             (found (find file-exists? (append places (list path)))))
        (and found (open-input-file found))))

    (define (open-source-file sfd)
      (open-source (source-file-descriptor-path sfd)))

    ;; Each is a descriptor, or #f for a file that is not at hand.
    (define files (make-hashtable string-hash string=?))

    (define (file-at path)
      (unless (hashtable-contains? files path)
        (let* ((port (open-source path))
               (text (and port (call-with-port port get-string-all))))
          (hashtable-set! files path
                          (and (string? text)
                               (new-descriptor path (string-hash text) (line-starts text))))))
      (hashtable-ref files path #f))

    (define (line-starts text)
      (let loop ((index (string-length text)) (starts '()) (next #f))
        (if (= index 0)
            (list->vector (cons 0 starts))
            (let* ((c (string-ref text (- index 1)))
                   (ends-line? (or (char=? c #\newline)
                                   (and (char=? c #\return) (not (eqv? next #\newline))))))
              (loop (- index 1) (if ends-line? (cons index starts) starts) c)))))

    ;; The number of the last line that starts by `offset`, or else of the first.
    (define (line-of offset starts)
      (let search ((first 1) (last (vector-length starts)))
        (let ((middle (quotient (+ first last 1) 2)))
          (cond ((= first last) first)
                ((<= (vector-ref starts (- middle 1)) offset) (search middle last))
                (else (search first (- middle 1)))))))

    (define (column-of offset line starts)
      (- offset (vector-ref starts (- line 1)) -1))

    ;; The path, line and column of an offset; no values if the file is not at hand.
    (define (locate-source sfd offset . use-cache?)
      (let* ((path (source-file-descriptor-path sfd)) (file (file-at path)))
        (if file
            (let* ((starts (descriptor-starts file)) (line (line-of offset starts)))
              (values path line (column-of offset line starts)))
            (values))))

    (define (locate-source-object-source source start? use-cache?)
      (if (and start? (source-object-line source))
          (values (source-file-descriptor-path (source-object-sfd source))
                  (source-object-line source)
                  (source-object-column source))
          (locate-source (source-object-sfd source)
                         (if start? (source-object-bfp source) (source-object-efp source)))))

    (define (with-source-path who name receiver)
      (string-size 'with-source-path name)
      (let ((places (map (lambda (directory)
                           (if (string=? directory ".") name (string-append directory "/" name)))
                         (source-directories))))
        (receiver (or (find file-exists? places) name))))

    (define (annotate syntax path line column size)
      (let ((file (file-at path)) (datum (syntax->datum syntax)))
        (and file
             (<= line (vector-length (descriptor-starts file)))
             (let ((start (+ (vector-ref (descriptor-starts file) (- line 1)) column -1)))
               (make-annotation datum
                                (new-source-object file start (+ start size) line column)
                                datum)))))

    (define (syntax->annotation x)
      (cond ((annotation? x) x)
            ((%syntax-position x) => (lambda (position) (apply annotate x position)))
            (else #f)))))
