;;; What a program can ask about the system that it runs on.

(define-library (cargo-scheme chez system)
  (export scheme-version scheme-version-number machine-type threaded? petite? interactive?
          (rename command-line-parameter command-line) command-line-arguments
          (rename get-environment-variable getenv))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme control) make-parameter)
          (only (rnrs base) for-each))
  (begin
    ;; That of the Chez Scheme whose library this follows, since programs choose features by it.
    (define (scheme-version-number) (values 9 5 8))
    (define (scheme-version) "cargo-scheme, as Chez Scheme Version 9.5.8")

    (define (machine-type)
      (define (spelling table)
        (cond ((null? table) "pb")
              ((memq (caar table) (features)) (cdar table))
              (else (spelling (cdr table)))))
      (string->symbol
       (string-append (spelling '((x86-64 . "a6") (i386 . "i3") (aarch64 . "arm64")
                                  (arm . "arm32")))
                      (spelling '((linux . "le") (darwin . "osx") (windows . "nt") (freebsd . "fb")
                                  (openbsd . "ob") (netbsd . "nb"))))))

    (define (threaded?) #t)
    (define (petite?) #f)
    (define (interactive?) #f)

    (define (strings-parameter who initial)
      (make-parameter initial
                      (lambda (words)
                        (check-list who words)
                        (for-each (lambda (word) (string-size who word)) words)
                        (list-copy words))))

    (define command-line-parameter (strings-parameter 'command-line (command-line)))

    (define command-line-arguments
      (strings-parameter 'command-line-arguments
                         (if (null? (command-line)) '() (cdr (command-line)))))))
