;; The options of a child, its status, its text, and what is said when it cannot be started.
(import (scheme base) (scheme file) (scheme process-context) (only (rnrs) condition-who)
        (only (srfi 170) create-directory posix-error-name set-current-directory!)
        (cargo-scheme process) (check))

(define (shell line . options) (run-process (list "sh" "-c" line) options))

(define-syntax failure
  (syntax-rules ()
    ((_ expression)
     (guard (e (#t (values (condition-who e) (error-object-message e) (error-object-irritants e))))
       expression))))

(set-current-directory! (get-environment-variable "TMPDIR"))
(create-directory "inner")

;; What the program has written is there for the child, flushed or not.
(define port (open-output-file "inner/note"))
(write-string "written" port)
(expect (shell "cat note" '(directory . "inner")) 0 "written" "")

(expect (shell "printf %s \"$A$B${TMPDIR:+ and ours}\"" '(environment ("A" . "λ") ("B" . "=")))
        0 "λ= and ours" "")
(expect (shell "cat") 0 "" "")
(expect (shell "printf 'a\\377b\\316'") 0 "a\xfffd;b\xfffd;" "")
(expect (shell "kill -TERM $$") -15 "" "")

;; Input that is not read is dropped, and input that is read after the outputs are closed is not.
(define much (make-string 1000000 #\x))
(expect (shell "exit 4" (cons 'input much)) 4 "" "")
(expect (shell "exec >count 2>&-; wc -c | tr -d ' '" (cons 'input much)) 0 "" "")
(expect (call-with-input-file "count" read-line) "1000000")

(expect (failure (run-process '("./absent" "x")))
        run-process "cannot start the program (no such file or directory)" ("./absent"))
(expect (failure (open-process '("true") '((directory . "absent"))))
        open-process "cannot enter the directory (no such file or directory)" ("absent"))
(expect (guard (e ((file-error? e) (posix-error-name e))) (run-process '("inner/note"))) EACCES)
(expect (failure (run-process "ls -l"))
        run-process "expected a list of strings, with the program first, but got" ("ls -l"))
(expect (failure (run-process '("true") '((stdin . ""))))
        run-process "expected an option that is input, directory or environment, but got"
        ((stdin . "")))
(expect-error (run-process '()))
(expect-error (run-process '("echo" 1)))
(expect-error (run-process '("echo" "nul\x0;inside")))
(expect-error (shell "true" '(input . 5)))
(expect-error (shell "true" '(environment ("A" "b"))))
(expect-error (shell "true" '(environment ("A=" . "b"))))
(expect-error (process-wait 'process))

(report)
