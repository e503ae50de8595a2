;;; SRFI 69: basic hash tables.

(define-library (cargo-scheme srfi 69)
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (import (scheme base) (rnrs hashtables) (cargo-scheme srfi-69 tables))
  (begin
    (define (table-for who arguments)
      (cond ((null? arguments) (new-table who equal? '() hash))
            ((and (pair? (cdr arguments)) (procedure? (cadr arguments)))
             (let ((own-hash (adapt-hash (cadr arguments))))
               (new-table who (car arguments) (cons own-hash (cddr arguments)) #f)))
            (else (new-table who (car arguments) (cdr arguments) hash))))

    (define (make-hash-table . arguments)
      (table-for 'make-hash-table arguments))

    (define (alist->hash-table entries . arguments)
      (fill-from-alist! (table-for 'alist->hash-table arguments) entries))

    (define (hash-table-copy table)
      (check-table 'hash-table-copy table)
      (hashtable-copy table #t))

    (define (hash-table-merge! table other)
      (check-mutable 'hash-table-merge! table)
      (check-table 'hash-table-merge! other)
      (for-each-entry (lambda (key value) (hashtable-set! table key value)) other)
      table)))
