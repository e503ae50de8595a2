;;; What a program can ask about the system that it runs on.

(define-library (cargo-scheme chez system)
  (export scheme-version scheme-version-number machine-type threaded? petite? interactive?
          library-directories command-line-arguments collect collect-maximum-generation
          (rename get-environment-variable getenv))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme control) make-parameter)
          (only (rnrs base) for-each map))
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

    (define (threaded?) #f)
    (define (petite?) #f)
    (define (interactive?) #f)

    ;; `convert` takes `who` and an item.
    (define (list-parameter who initial convert)
      (make-parameter initial
                      (lambda (items)
                        (check-list who items)
                        (map (lambda (item) (convert who item)) items))))

    (define (checked-string who x)
      (if (string? x) x (wrong-type who "a string" x)))

    ;; Each is (sources . objects).
    (define library-directories
      (list-parameter 'library-directories (%library-directories)
                      (lambda (who entry)
                        (let ((both (if (pair? entry) entry (cons entry entry))))
                          (cons (checked-string who (car both)) (checked-string who (cdr both)))))))

    (define command-line-arguments
      (list-parameter 'command-line-arguments (if (null? (command-line)) '() (cdr (command-line)))
                      checked-string))

    (define (collect-maximum-generation) 1)

    ;; Whichever generations are named, it collects them all.
    (define (collect . generations)
      (for-each (lambda (generation)
                  (unless (eq? generation 'static) (check-count 'collect generation)))
                generations)
      (%collect))))
