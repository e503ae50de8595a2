;; The environment is one table for SRFI 170, putenv and children; and the process knows who it is.
(import (scheme base) (scheme process-context) (only (chezscheme) putenv system time<=? time-type)
        (srfi 170) (cargo-scheme process) (check))

(define (shell line)
  (let-values (((status output errors) (run-process (list "/bin/sh" "-c" line))))
    output))

;; The variable as the program, its list of variables and a child see it.
(define (views name)
  (values (get-environment-variable name)
          (cond ((assoc name (get-environment-variables)) => cdr) (else #f))
          (shell (string-append "printf %s \"${" name "-unset}\""))))

(expect (views "INHERITED") "yes" "yes" "yes")
(delete-environment-variable! "INHERITED")
(expect (views "INHERITED") #f #f "unset")
(expect (system "test -z \"${INHERITED+set}\"") 0)
(putenv "INHERITED" "again")
(expect (views "INHERITED") "again" "again" "again")
(set-environment-variable! "INHERITED" "")
(expect (views "INHERITED") "" "" "")
(delete-environment-variable! "NEVER_SET")
(expect (views "NEVER_SET") #f #f "unset")

(set-umask! #o027)
(expect (values (umask) (umask) (shell "umask")) #o027 #o027 "0027\n")
(expect (let ((before (nice 0))) (= (nice) (min 19 (+ before 1)))) #t)

(define (is-printed? number line)
  (equal? (string-append (number->string number) "\n") (shell line)))
(expect (is-printed? (pid) "echo $PPID") #t)
(expect (map is-printed?
             (list (user-uid) (user-gid) (user-effective-uid) (user-effective-gid))
             '("id -ru" "id -rg" "id -u" "id -g"))
        (#t #t #t #t))
(expect (list? (user-supplementary-gids)) #t)

(define root (user-info 0))
(expect (values (user-info:name root) (user-info:uid (user-info "root"))) "root" 0)
(expect (map string? (list (user-info:home-dir root) (user-info:shell root)
                           (user-info:full-name root) (car (user-info:parsed-full-name root))))
        (#t #t #t #t))
(expect (group-info:gid (group-info (group-info:name (group-info 0)))) 0)
(expect (list (user-info "no such user") (user-info -1) (group-info "no\x0;group")) (#f #f #f))

(expect (map time-type (list (posix-time) (monotonic-time))) (time-utc time-monotonic))
(expect (let ((before (monotonic-time))) (time<=? before (monotonic-time))) #t)

(report)
