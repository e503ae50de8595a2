;;; MzScheme's hash tables, which are R6RS's hashtables.

(define-library (cargo-scheme mzscheme hash-tables)
  (export make-hash-table make-immutable-hash-table hash-table-copy hash-table-get hash-table-map
          hash-table-for-each
          (rename hashtable? hash-table?)
          (rename hashtable-set! hash-table-put!)
          (rename hashtable-delete! hash-table-remove!)
          (rename hashtable-size hash-table-count))
  (import (rnrs)
          (cargo-scheme checks)
          (only (cargo-scheme hashtables) make-weak-eq-hashtable make-weak-hashtable))
  (begin
    (define (make-hash-table . flags)
      (for-each (lambda (flag)
                  (unless (memq flag '(equal weak))
                    (wrong-type 'make-hash-table "the flag `equal` or `weak`" flag)))
                flags)
      (cond ((memq 'equal flags)
             ((if (memq 'weak flags) make-weak-hashtable make-hashtable) equal-hash equal?))
            ((memq 'weak flags) (make-weak-eq-hashtable))
            (else (make-eq-hashtable))))

    (define (make-immutable-hash-table entries . flags)
      (let ((table (apply make-hash-table flags)))
        (for-each (lambda (entry) (hashtable-set! table (car entry) (cdr entry))) entries)
        (hashtable-copy table #f)))

    (define (hash-table-copy table) (hashtable-copy table #t))

    (define absent (list 'absent))

    (define hash-table-get
      (case-lambda
        ((table key)
         (hash-table-get table key
                         (lambda () (assertion-violation 'hash-table-get "no value for" key))))
        ((table key failure)
         (let ((value (hashtable-ref table key absent)))
           (cond ((not (eq? value absent)) value)
                 ((procedure? failure) (failure))
                 (else failure))))))

    (define (hash-table-map table procedure)
      (let-values (((keys contents) (hashtable-entries table)))
        (vector->list (vector-map procedure keys contents))))

    (define (hash-table-for-each table procedure)
      (let-values (((keys contents) (hashtable-entries table)))
        (vector-for-each procedure keys contents)))))
