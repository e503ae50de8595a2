;;; The procedures on files, which take paths as well as strings, and flags.

(define-library (cargo-scheme mzscheme files)
  (export open-input-file call-with-input-file with-input-from-file
          open-output-file call-with-output-file with-output-to-file file-exists? delete-file)
  (import (scheme base)
          (only (cargo-scheme checks) wrong-type)
          (only (cargo-scheme mzscheme paths) path? path->string)
          (prefix (only (scheme file)
                        call-with-input-file call-with-output-file delete-file file-exists?
                        open-input-file open-output-file with-input-from-file with-output-to-file)
                  plain-)
          (prefix (only (cargo-scheme chez files)
                        call-with-output-file open-output-file with-output-to-file)
                  flagged-))
  (begin
    (define (name-of file) (if (path? file) (path->string file) file))

    (define (file-exists? file) (plain-file-exists? (name-of file)))
    (define (delete-file file) (plain-delete-file (name-of file)))

    ;; The flag that says what to do if the file exists, or #f. Text is never translated.
    (define (choice who flags)
      (cond ((null? flags) #f)
            ((memq (car flags) '(text binary)) (choice who (cdr flags)))
            ((memq (car flags) '(error replace truncate append)) (car flags))
            ((eq? (car flags) 'truncate/replace) 'truncate)
            (else (wrong-type who "a flag for a file" (car flags)))))

    (define-syntax define-opener
      (syntax-rules ()
        ((_ (name operand ...) plain flagged)
         (define (name file operand ... . flags)
           (let ((flag (choice 'name flags)))
             (if flag
                 (flagged (name-of file) operand ... flag)
                 (plain (name-of file) operand ...)))))
        ((_ (name operand ...) plain)
         (define (name file operand ... . flags)
           (when (choice 'name flags) (wrong-type 'name "`text` or `binary`" flags))
           (plain (name-of file) operand ...)))))

    (define-opener (open-input-file) plain-open-input-file)
    (define-opener (call-with-input-file receiver) plain-call-with-input-file)
    (define-opener (with-input-from-file thunk) plain-with-input-from-file)
    (define-opener (open-output-file) plain-open-output-file flagged-open-output-file)
    (define-opener (call-with-output-file receiver)
      plain-call-with-output-file flagged-call-with-output-file)
    (define-opener (with-output-to-file thunk)
      plain-with-output-to-file flagged-with-output-to-file)))
