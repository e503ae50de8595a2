;;; Chez Scheme's procedures on lists, beyond R6RS.

(define-library (cargo-scheme chez lists)
  (export atom? enumerate iota last-pair list-head append! reverse! merge subst substq substv
          (rename remove remove!) (rename remq remq!) (rename remv remv!) (rename merge merge!)
          (rename subst subst!) (rename substq substq!) (rename substv substv!))
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme srfi-1 structure) append! iota last-pair reverse!))
  (begin
    (define (atom? x) (not (pair? x)))

    (define (enumerate items)
      (check-list 'enumerate items)
      (iota (length items)))

    (define (list-head items count)
      (check-count 'list-head count)
      (let loop ((rest items) (count count))
        (cond ((= count 0) '())
              ((pair? rest) (cons (car rest) (loop (cdr rest) (- count 1))))
              (else (wrong-type 'list-head "a longer list" items)))))

    (define (merge less? left right)
      (check-procedure 'merge less?)
      (check-list 'merge left)
      (check-list 'merge right)
      (let loop ((left left) (right right))
        (cond ((null? left) right)
              ((null? right) left)
              ((less? (car right) (car left)) (cons (car right) (loop left (cdr right))))
              (else (cons (car left) (loop (cdr left) right))))))

    (define (substitute same? new old tree)
      (let walk ((tree tree))
        (cond ((same? tree old) new)
              ((pair? tree) (cons (walk (car tree)) (walk (cdr tree))))
              (else tree))))

    (define (subst new old tree) (substitute equal? new old tree))
    (define (substq new old tree) (substitute eq? new old tree))
    (define (substv new old tree) (substitute eqv? new old tree))))
