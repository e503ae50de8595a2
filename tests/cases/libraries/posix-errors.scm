;; A failure of SRFI 170 names its errno, and is the R6RS condition and the file error that fits.
(import (scheme base) (scheme process-context) (only (rnrs) condition-who assertion-violation?)
        (only (rnrs files) i/o-error? i/o-error-filename i/o-file-already-exists-error?
              i/o-file-does-not-exist-error?)
        (srfi 170) (check))

(define-syntax raised
  (syntax-rules ()
    ((_ expression) (guard (problem (#t problem)) expression 'nothing))))

(define-syntax errno
  (syntax-rules ()
    ((_ expression)
     (let ((problem (raised expression)))
       (values (condition-who problem) (posix-error-name problem))))))

(define-syntax refuser
  (syntax-rules ()
    ((_ expression)
     (let ((problem (raised expression)))
       (and (assertion-violation? problem) (not (posix-error? problem)) (condition-who problem))))))

(set-current-directory! (get-environment-variable "TMPDIR"))
(create-directory "full")
(close-port (open-file "full/file" binary-output open/create))
(create-symlink "loop" "loop")

(define missing (raised (file-info "absent" #t)))
(expect (map (lambda (is?) (is? missing))
             (list posix-error? file-error? i/o-file-does-not-exist-error? error-object?))
        (#t #t #t #t))
(expect (posix-error-message missing) "no such file or directory")
(expect (error-object-message missing) "cannot examine the file (no such file or directory)")
(expect (i/o-error-filename missing) "absent")

(define taken (raised (create-hard-link "full/file" "loop")))
(expect (values (i/o-file-already-exists-error? taken) (i/o-error-filename taken)) #t "loop")

(define bad-name (raised (set-environment-variable! "a=b" "c")))
(expect (values (posix-error-name bad-name) (i/o-error? bad-name) (file-error? bad-name))
        EINVAL #t #f)

(expect (map posix-error? (list 1 "text" (raised (error "other")))) (#f #f #f))

(expect (errno (delete-directory "full")) delete-directory ENOTEMPTY)
(expect (errno (rename-file "absent" "other")) rename-file ENOENT)
(expect (errno (read-symlink "full")) read-symlink EINVAL)
(expect (errno (real-path "loop")) real-path ELOOP)
(expect (errno (open-file "full" textual-output 0)) open-file EISDIR)
(expect (errno (open-file "full/file" binary-output (+ open/create open/exclusive)))
        open-file EEXIST)
(expect (errno (open-directory "absent")) open-directory ENOENT)
(expect (errno (set-current-directory! "full/file")) set-current-directory! ENOTDIR)
(expect (errno (create-directory (make-string 5000 #\a))) create-directory ENAMETOOLONG)
(expect (errno (create-fifo "nul\x0;inside")) create-fifo EINVAL)
(expect (errno (file-info (open-input-string "") #t)) file-info EBADF)
(expect (errno (fd->port 1000000 binary-input)) fd->port EBADF)
(expect (errno (create-temp-file "absent/name")) create-temp-file ENOENT)
(expect (errno (call-with-temporary-filename (lambda (name) #f)))
        call-with-temporary-filename EEXIST)

(expect (refuser (open-file "full/file" 'sideways 0)) open-file)
(expect (refuser (open-file "full/file" binary-input 64)) open-file)
(expect (refuser (create-directory "new" -1)) create-directory)
(expect (refuser (rename-file 'a "b")) rename-file)
(expect (refuser (truncate-file "full/file" -1)) truncate-file)
(expect (refuser (file-info 5 #t)) file-info)
(expect (refuser (set-file-times "full" (monotonic-time) time/now)) set-file-times)
(expect (refuser (directory-files 'full)) directory-files)
(expect (refuser (user-info 'root)) user-info)
(expect (refuser (file-info-regular? "full")) file-info-regular?)
(expect (refuser (terminal? 0)) terminal?)

(report)
