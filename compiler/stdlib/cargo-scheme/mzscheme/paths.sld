;;; Path objects. Wherever one is taken, a string is too.

(define-library (cargo-scheme mzscheme paths)
  (export path? path-string? path->string string->path path->bytes bytes->path build-path split-path
          absolute-path? (rename absolute-path? complete-path?) relative-path? path->complete-path
          simplify-path path-replace-suffix current-directory current-load-relative-directory
          path-text directory-of)
  (import (scheme base)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (only (cargo-scheme primitives) %current-directory %set-current-directory! case-lambda))
  (begin
    (define-record-type path (make-path text) path? (text text-of))

    (define (path-string? x)
      (or (path? x) (and (string? x) (positive? (string-length x)))))

    (define (path-text who x)
      (cond ((path? x) (text-of x))
            ((path-string? x) (string-copy x))
            (else (wrong-type who "a path, or a string that is not empty" x))))

    (define (string->path text)
      (unless (string? text) (wrong-type 'string->path "a string" text))
      (make-path (path-text 'string->path text)))

    (define (path->string x)
      (if (path? x) (string-copy (text-of x)) (wrong-type 'path->string "a path" x)))

    (define (path->bytes x) (string->utf8 (path->string x)))
    (define (bytes->path bytes) (string->path (utf8->string bytes)))

    (define (absolute-path? x) (char=? (string-ref (path-text 'absolute-path? x) 0) #\/))
    (define (relative-path? x) (not (absolute-path? x)))

    (define (ends-in-slash? text) (char=? (string-ref text (- (string-length text) 1)) #\/))

    (define (part->text part)
      (case part
        ((up) "..")
        ((same) ".")
        (else (path-text 'build-path part))))

    (define (build-path base . parts)
      (let join ((text (part->text base)) (parts parts))
        (if (null? parts)
            (make-path text)
            (let ((next (part->text (car parts))))
              (when (absolute-path? next) (wrong-type 'build-path "a relative path" (car parts)))
              (join (string-append text (if (ends-in-slash? text) "" "/") next) (cdr parts))))))

    ;; The index after the last character before `end` that `wanted?` accepts, or 0.
    (define (after-last wanted? text end)
      (if (or (= end 0) (wanted? (string-ref text (- end 1))))
          end
          (after-last wanted? text (- end 1))))

    ;; Gives the directory, the last part, and whether that must be a directory too.
    (define (split-path x)
      (let* ((text (path-text 'split-path x))
             (end (after-last (lambda (c) (not (char=? c #\/))) text (string-length text)))
             (start (after-last (lambda (c) (char=? c #\/)) text end))
             (name (substring text start end))
             (part (cond ((string=? name "..") 'up) ((string=? name ".") 'same) (else #f))))
        (if (= end 0)
            (values #f (make-path "/") #f)
            (values (if (= start 0) 'relative (make-path (substring text 0 start)))
                    (or part (make-path name))
                    (or (symbol? part) (ends-in-slash? text))))))

    (define (directory-of x)
      (let-values (((base name is-directory) (split-path x)))
        (if (path? base) base name)))

    (define/optional (path->complete-path x (base (current-directory)))
      (if (absolute-path? x) (build-path x) (build-path base x)))

    (define (simplify-path x . use-file-system?)
      (let-values (((base name is-directory) (split-path x)))
        (let ((base (if (path? base) (simplify-path base) base)))
          (cond ((not (path? base)) (build-path name))
                ((eq? name 'same) base)
                ((not (eq? name 'up)) (build-path base name))
                (else
                 (let-values (((outer last is-directory) (split-path base)))
                   (cond ((symbol? last) (if (eq? last 'up) (build-path base 'up) (build-path 'up)))
                         ((eq? outer 'relative) (build-path 'same))
                         (else (or outer base)))))))))

    (define (path-replace-suffix x suffix)
      (let* ((text (path-text 'path-replace-suffix x))
             (stop (after-last (lambda (c) (memv c '(#\. #\/))) text (string-length text)))
             (has-suffix (and (> stop 0) (char=? (string-ref text (- stop 1)) #\.))))
        (make-path (string-append (if has-suffix (substring text 0 (- stop 1)) text)
                                  (if (bytevector? suffix) (utf8->string suffix) suffix)))))

    (define current-directory
      (case-lambda
        (() (make-path (%current-directory)))
        ((x) (%set-current-directory! (path-text 'current-directory x)))))

    (define current-load-relative-directory
      (make-parameter #f (lambda (x) (and x (path->complete-path x)))))))
