;;; Path objects, which `dynamic-require` takes as it does `(file …)`.

(define-library (cargo-scheme mzscheme paths)
  (export path? path->string string->path build-path)
  (import (scheme base) (cargo-scheme checks))
  (begin
    (define-record-type path (make-path text) path? (text path-text))

    (define (text-of who x)
      (cond ((path? x) (path-text x))
            ((and (string? x) (positive? (string-length x))) (string-copy x))
            (else (wrong-type who "a path, or a string that is not empty" x))))

    (define (string->path text)
      (unless (string? text) (wrong-type 'string->path "a string" text))
      (make-path (text-of 'string->path text)))

    (define (path->string x)
      (if (path? x) (string-copy (path-text x)) (wrong-type 'path->string "a path" x)))

    (define (part->text part)
      (case part
        ((up) "..")
        ((same) ".")
        (else (text-of 'build-path part))))

    (define (build-path base . parts)
      (let join ((text (part->text base)) (parts parts))
        (if (null? parts)
            (make-path text)
            (let ((next (part->text (car parts)))
                  (separator (if (char=? (string-ref text (- (string-length text) 1)) #\/) "" "/")))
              (when (char=? (string-ref next 0) #\/)
                (wrong-type 'build-path "a relative path" (car parts)))
              (join (string-append text separator next) (cdr parts))))))))
