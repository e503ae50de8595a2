;;; MzScheme's hash tables, which are R6RS's hashtables.

(define-library (cargo-scheme mzscheme hash-tables)
  (export make-hash-table hash-table-get hash-table-map hash-table-for-each
          (rename hashtable? hash-table?)
          (rename hashtable-set! hash-table-put!)
          (rename hashtable-delete! hash-table-remove!)
          (rename hashtable-size hash-table-count))
  (import (rnrs) (cargo-scheme checks))
  (begin
    (define (make-hash-table . flags)
      (for-each (lambda (flag)
                  (unless (eq? flag 'equal) (wrong-type 'make-hash-table "the flag `equal`" flag)))
                flags)
      (if (null? flags) (make-eq-hashtable) (make-hashtable equal-hash equal?)))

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
