;;; The constants for opening a file, and what can be asked and changed about one.

;; The primitives know these symbols and bits.
(define binary-input 'binary-input)
(define textual-input 'textual-input)
(define binary-output 'binary-output)
(define textual-output 'textual-output)
(define binary-input/output 'binary-input/output)

(define buffer-none 'none)
(define buffer-block 'block)
(define buffer-line 'line)

(define open/append 1)
(define open/create 2)
(define open/exclusive 4)
(define open/nofollow 8)
(define open/truncate 16)

(define owner/unchanged -1)
(define group/unchanged -1)

(define time/now 'now)
(define time/unchanged 'unchanged)

;;; Times

(define (new-time time)
  (cond ((or (eq? time time/now) (eq? time time/unchanged)) time)
        ((and (time? time) (eq? (time-type time) time-utc))
         ;; The system wants nanoseconds that are not negative, even before 1970.
         (let-values (((carry nanoseconds) (floor/ (time-nanosecond time) 1000000000)))
           (cons (+ (time-second time) carry) nanoseconds)))
        (else (wrong-type 'set-file-times "a UTC time, time/now or time/unchanged" time))))

(define set-file-times
  (case-lambda
    ((name) (%set-file-times name time/now time/now))
    ((name accessed modified) (%set-file-times name (new-time accessed) (new-time modified)))))

;;; Status

(define-record-type <file-info>
  (make-file-info device inode mode nlinks uid gid rdev size blksize blocks atime mtime ctime)
  file-info?
  (device file-info:device)
  (inode file-info:inode)
  (mode file-info:mode)
  (nlinks file-info:nlinks)
  (uid file-info:uid)
  (gid file-info:gid)
  (rdev file-info:rdev)
  (size file-info:size)
  (blksize file-info:blksize)
  (blocks file-info:blocks)
  (atime file-info:atime)
  (mtime file-info:mtime)
  (ctime file-info:ctime))

(define (file-info file follow?)
  (let ((status (%file-info file follow?)))
    (define (field index) (vector-ref status index))
    (define (time index) (make-time time-utc (field (+ index 1)) (field index)))
    (make-file-info (field 0) (field 1) (field 2) (field 3) (field 4) (field 5) (field 6) (field 7)
                    (field 8) (field 9) (time 10) (time 12) (time 14))))

;; The type of a file is in the bits above the twelve of its permissions.
(define-syntax define-file-type
  (syntax-rules ()
    ((_ name type ...)
     (define (name info)
       (unless (file-info? info) (wrong-type 'name "a file-info record" info))
       (case (quotient (file-info:mode info) #o10000)
         ((type ...) #t)
         (else #f))))))

(define-file-type file-info-fifo? #o1)
(define-file-type file-info-device? #o2 #o6)
(define-file-type file-info-directory? #o4)
(define-file-type file-info-regular? #o10)
(define-file-type file-info-symlink? #o12)
(define-file-type file-info-socket? #o14)

;;; Temporary files

(define (temporary-directory)
  (define (variable name)
    (let ((value (get-environment-variable name)))
      (and value (not (string=? value "")) value)))
  (or (variable "TMPDIR")
      (cond-expand
        (windows (or (variable "TMP") (variable "TEMP") (variable "USERPROFILE") "."))
        (else "/tmp"))))

(define temp-file-prefix
  (make-parameter (string-append (temporary-directory) "/" (number->string (pid)))
                  (lambda (prefix)
                    (check-string 'temp-file-prefix prefix)
                    prefix)))

;; The names are random, so this many are refused only by a maker that refuses them all.
(define most-trials 1000)

(define (try-temporary-names who maker prefix)
  (check-procedure who maker)
  (check-string who prefix)
  (let loop ((trials 1))
    (let* ((name (string-append prefix (%temporary-suffix)))
           (results (guard (problem ((i/o-file-already-exists-error? problem) '(#f)))
                      (call-with-values (lambda () (maker name)) list))))
      (cond ((or (null? results) (car results)) (apply values results))
            ((< trials most-trials) (loop (+ trials 1)))
            (else (%refuse-temporary-names who prefix))))))

(define/optional (call-with-temporary-filename maker (prefix (temp-file-prefix)))
  (try-temporary-names 'call-with-temporary-filename maker prefix))

(define/optional (create-temp-file (prefix (temp-file-prefix)))
  (try-temporary-names 'create-temp-file %create-private-file prefix))
