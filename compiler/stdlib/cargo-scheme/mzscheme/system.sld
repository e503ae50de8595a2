;;; Directories, clocks and the platform.

(define-library (cargo-scheme mzscheme system)
  (export directory-exists? link-exists? make-directory delete-directory directory-list
          rename-file-or-directory copy-file file-size file-or-directory-modify-seconds
          collection-path system-type
          current-command-line-arguments current-seconds current-milliseconds
          current-inexact-milliseconds current-process-milliseconds)
  (import (scheme base)
          (scheme file)
          (cargo-scheme optionals)
          (cargo-scheme mzscheme paths)
          (prefix (cargo-scheme chez time) chez:)
          (prefix (only (cargo-scheme primitives)
                        %file-size %file-status %library-directories %process-nanoseconds
                        command-line
                        delete-directory directory-list file-directory? file-symbolic-link? mkdir
                        rename-file)
                  system:))
  (begin
    (define (directory-exists? x) (system:file-directory? (path-text 'directory-exists? x)))
    (define (link-exists? x) (system:file-symbolic-link? (path-text 'link-exists? x)))
    (define (make-directory x) (system:mkdir (path-text 'make-directory x)))
    (define (delete-directory x) (system:delete-directory (path-text 'delete-directory x) #t))
    (define (file-size x) (system:%file-size (path-text 'file-size x)))

    (define (file-or-directory-modify-seconds x)
      (let ((who 'file-or-directory-modify-seconds))
        (quotient (vector-ref (system:%file-status who (path-text who x)) 2) 1000000000)))

    (define/optional (directory-list (x (current-directory)))
      (map string->path (system:directory-list (path-text 'directory-list x))))

    (define (new-file-name who x)
      (let ((name (path-text who x)))
        (if (file-exists? name) (error "the file exists already" name) name)))

    (define/optional (rename-file-or-directory old new (may-exist #f))
      (let ((who 'rename-file-or-directory))
        (system:rename-file (path-text who old) ((if may-exist path-text new-file-name) who new))))

    (define (copy-file old new)
      (call-with-port (open-binary-input-file (path-text 'copy-file old))
        (lambda (in)
          (call-with-port (open-binary-output-file (new-file-name 'copy-file new))
            (lambda (out)
              (do ((bytes (read-bytevector 65536 in) (read-bytevector 65536 in)))
                  ((eof-object? bytes))
                (write-bytevector bytes out)))))))

    ;; The collections are in the library directories.
    (define (collection-path collection . parts)
      (let search ((directories (system:%library-directories)))
        (if (null? directories)
            (error "collection-path: no library directory has the collection" collection)
            (let* ((start (if (equal? (car directories) "") 'same (car directories)))
                   (path (apply build-path start collection parts)))
              (if (directory-exists? path)
                  (path->complete-path path)
                  (search (cdr directories)))))))

    (define (system-type . mode)
      (cond ((memq 'windows (features)) 'windows)
            ((memq 'darwin (features)) 'macosx)
            (else 'unix)))

    (define current-command-line-arguments
      (let ((words (system:command-line)))
        (make-parameter (list->vector (if (null? words) '() (cdr words))))))

    ;;; Time

    (define (current-seconds) (chez:time-second (chez:current-time)))
    (define (current-milliseconds) (exact (floor (current-inexact-milliseconds))))
    (define (current-process-milliseconds) (quotient (system:%process-nanoseconds) 1000000))

    (define (current-inexact-milliseconds)
      (let ((now (chez:current-time)))
        (+ (* 1000.0 (chez:time-second now)) (/ (chez:time-nanosecond now) 1e6))))))
