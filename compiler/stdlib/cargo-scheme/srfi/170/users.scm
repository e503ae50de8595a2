;;; The databases of users and groups.

(define-record-type <user-info>
  (make-user-info name uid gid home-dir shell full-name)
  user-info?
  (name user-info:name)
  (uid user-info:uid)
  (gid user-info:gid)
  (home-dir user-info:home-dir)
  (shell user-info:shell)
  (full-name user-info:full-name))

(define-record-type <group-info>
  (make-group-info name gid)
  group-info?
  (name group-info:name)
  (gid group-info:gid))

(define (user-info key)
  (let ((fields (%user-info key)))
    (and fields (apply make-user-info fields))))

(define (group-info key)
  (let ((fields (%group-info key)))
    (and fields (apply make-group-info fields))))

(define (split text separator)
  (let loop ((index (string-length text)) (end (string-length text)) (parts '()))
    (cond ((= index 0) (cons (substring text 0 end) parts))
          ((char=? (string-ref text (- index 1)) separator)
           (loop (- index 1) (- index 1) (cons (substring text index end) parts)))
          (else (loop (- index 1) end parts)))))

(define (capitalised name)
  (if (and (> (string-length name) 0) (char<=? #\a (string-ref name 0) #\z))
      (string-append (string (char-upcase (string-ref name 0))) (string-copy name 1))
      name))

;; In the first field, an ampersand stands for the login name.
(define (user-info:parsed-full-name user)
  (unless (user-info? user) (wrong-type 'user-info:parsed-full-name "a user-info record" user))
  (let* ((fields (split (user-info:full-name user) #\,))
         (pieces (split (car fields) #\&))
         (login (capitalised (user-info:name user))))
    (cons (apply string-append
                 (car pieces)
                 (map (lambda (piece) (string-append login piece)) (cdr pieces)))
          (cdr fields))))
