;;; Taking the names of files apart, and the current directory.

(define-library (cargo-scheme chez paths)
  (export directory-separator directory-separator? path-absolute? path-first path-rest path-last
          path-parent path-extension path-root current-directory (rename current-directory cd))
  (import (cargo-scheme primitives) (cargo-scheme checks))
  (begin
    (define (directory-separator) (if (memq 'windows (features)) #\\ #\/))

    (define (directory-separator? c)
      (or (char=? c #\/) (and (char=? c #\\) (char=? c (directory-separator)))))

    (define (path-absolute? path)
      (and (> (string-size 'path-absolute? path) 0)
           (or (directory-separator? (string-ref path 0)) (char=? (string-ref path 0) #\~))))

    (define (is-dots? name) (or (string=? name ".") (string=? name "..")))

    ;; The first index from `start` on whose character is not, or is, a separator.
    (define (skip path start separators?)
      (if (and (< start (string-length path))
               (eq? (directory-separator? (string-ref path start)) separators?))
          (skip path (+ start 1) separators?)
          start))

    ;; Where the first directory ends; 0 if the path names none.
    (define (first-end who path)
      (let* ((size (string-size who path)) (end (skip path 0 #f)))
        (cond ((= end size) (if (or (is-dots? path) (path-absolute? path)) end 0))
              (else (max end 1)))))

    (define (path-first path) (substring path 0 (first-end 'path-first path)))
    (define (path-rest path) (string-copy path (skip path (first-end 'path-rest path) #t)))

    (define (last-start who path)
      (let loop ((start (string-size who path)))
        (cond ((= start 0) (first-end who path))
              ((directory-separator? (string-ref path (- start 1))) start)
              (else (loop (- start 1))))))

    (define (path-last path) (string-copy path (last-start 'path-last path)))

    (define (path-parent path)
      (let loop ((end (last-start 'path-parent path)))
        (if (and (> end 1) (directory-separator? (string-ref path (- end 1))))
            (loop (- end 1))
            (substring path 0 end))))

    ;; Where the dot of the extension is, or the end.
    (define (root-end who path)
      (let ((start (last-start who path)) (size (string-length path)))
        (let loop ((index (- size 1)))
          (cond ((or (< index start) (is-dots? (string-copy path start))) size)
                ((char=? (string-ref path index) #\.) index)
                (else (loop (- index 1)))))))

    (define (path-root path) (substring path 0 (root-end 'path-root path)))

    (define (path-extension path)
      (string-copy path (min (+ (root-end 'path-extension path) 1) (string-length path))))

    (define current-directory
      (case-lambda
        (() (%current-directory))
        ((path) (%set-current-directory! path))))))
