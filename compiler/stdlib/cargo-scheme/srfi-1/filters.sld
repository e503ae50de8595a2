;;; Removing elements from lists.

(define-library (cargo-scheme srfi-1 filters)
  (export remove filter! remove! partition! delete delete! alist-delete alist-delete!
          delete-duplicates delete-duplicates!)
  (import (except (cargo-scheme primitives) remove)
          (cargo-scheme checks)
          (cargo-scheme optionals))
  (begin
    (define (without who test items)
      (check-list who items)
      (let loop ((items items))
        (if (pair? items)
            (let ((item (car items)))
              (if (test item)
                  (loop (cdr items))
                  (cons item (loop (cdr items)))))
            '())))

    (define (without! who test items)
      (check-list who items)
      (let ((head (cons #f items)))
        (let loop ((kept head))
          (let ((pair (cdr kept)))
            (cond ((not (pair? pair)) (cdr head))
                  ((test (car pair))
                   (set-cdr! kept (cdr pair))
                   (loop kept))
                  (else (loop pair)))))))

    ;; R6RS's `remove` is another procedure, more like `delete`.
    (define (remove test items)
      (check-procedure 'remove test)
      (without 'remove test items))

    (define (remove! test items)
      (check-procedure 'remove! test)
      (without! 'remove! test items))

    (define (filter! test items)
      (check-procedure 'filter! test)
      (without! 'filter! (lambda (item) (not (test item))) items))

    (define (partition! test items)
      (check-procedure 'partition! test)
      (check-list 'partition! items)
      (let ((passed (list #f)) (failed (list #f)))
        (let loop ((pair items) (last-passed passed) (last-failed failed))
          (cond ((not (pair? pair))
                 (set-cdr! last-passed '())
                 (set-cdr! last-failed '())
                 (values (cdr passed) (cdr failed)))
                ((test (car pair))
                 (set-cdr! last-passed pair)
                 (loop (cdr pair) pair last-failed))
                (else
                 (set-cdr! last-failed pair)
                 (loop (cdr pair) last-passed pair))))))

    ;;; Deleting by equality

    (define (element-of who item) item)

    (define (key-of who entry)
      (if (pair? entry) (car entry) (wrong-type who "a pair" entry)))

    (define-syntax define-deletion
      (syntax-rules ()
        ((_ name without part-of)
         (define/optional (name x items (same? equal?))
           (check-procedure 'name same?)
           (without 'name (lambda (item) (same? x (part-of 'name item))) items)))))

    (define-deletion delete without element-of)
    (define-deletion delete! without! element-of)
    (define-deletion alist-delete without key-of)
    (define-deletion alist-delete! without! key-of)

    ;;; Duplicates

    ;; From this length on, a table is faster than comparing each element with those kept.
    (define long-list 24)

    (define (table-equivalence same?)
      (cond ((eq? same? equal?) 'equal?)
            ((eq? same? eqv?) 'eqv?)
            ((eq? same? eq?) 'eq?)
            (else #f)))

    (define (distinct-by-table equivalence items)
      (let ((seen (%make-table equivalence long-list)))
        (define (repeated? item)
          (or (%table-ref seen item #f)
              (begin (%table-set! seen item #t) #f)))
        (without 'delete-duplicates repeated? items)))

    (define (distinct-by-comparing same? items)
      (define (among? kept item)
        (and (pair? kept) (or (same? (car kept) item) (among? (cdr kept) item))))
      (do ((items items (cdr items))
           (kept '() (if (among? kept (car items)) kept (cons (car items) kept))))
          ((null? items) (reverse kept))))

    (define (distinct who items same?)
      (check-list who items)
      (check-procedure who same?)
      (let ((equivalence (and (fx>=? (length items) long-list) (table-equivalence same?))))
        (if equivalence
            (distinct-by-table equivalence items)
            (distinct-by-comparing same? items))))

    (define/optional (delete-duplicates items (same? equal?))
      (distinct 'delete-duplicates items same?))

    (define/optional (delete-duplicates! items (same? equal?))
      (do ((kept (distinct 'delete-duplicates! items same?) (cdr kept))
           (pair items (cdr pair)))
          ((null? kept) items)
        (set-car! pair (car kept))
        (when (null? (cdr kept)) (set-cdr! pair '()))))))
