;;; Listing a directory: a name at a time, by a generator, or whole.

;; `listing` is #f once it is closed.
(define-record-type <directory>
  (make-directory-object listing dot-files?)
  directory-object?
  (listing directory-listing set-directory-listing!)
  (dot-files? shows-dot-files?))

(define (open-directory-for who name dot-files?)
  (check-string who name)
  (make-directory-object (%open-listing who name) dot-files?))

(define (open-listing-of who directory)
  (or (and (directory-object? directory) (directory-listing directory))
      (wrong-type who "a directory object that is open" directory)))

(define (next-name who directory)
  (let ((name (%read-listing who (open-listing-of who directory))))
    (if (or (eof-object? name) (shows-dot-files? directory) (not (char=? (string-ref name 0) #\.)))
        name
        (next-name who directory))))

(define/optional (open-directory name (dot-files? #f))
  (open-directory-for 'open-directory name dot-files?))

(define (read-directory directory)
  (next-name 'read-directory directory))

(define (close-directory directory)
  (%close-listing (open-listing-of 'close-directory directory))
  (set-directory-listing! directory #f))

;; These two need not close it: a listing gives up its descriptor at its end.

(define/optional (make-directory-files-generator name (dot-files? #f))
  (let ((directory (open-directory-for 'make-directory-files-generator name dot-files?)))
    (lambda () (next-name 'make-directory-files-generator directory))))

;; In order, so that the result does not depend on the file system.
(define/optional (directory-files name (dot-files? #f))
  (let ((directory (open-directory-for 'directory-files name dot-files?)))
    (let loop ((names '()))
      (let ((name (next-name 'directory-files directory)))
        (if (eof-object? name) (list-sort string<? names) (loop (cons name names)))))))
