;;; SRFI 115's replacements.
;;;
;;; The result is gathered as a list of *pieces*, last first, and is copied only once. A piece is a
;;; string, or a pair of a start and an end in the text.

(define-library (cargo-scheme regex replacements)
  (export regexp-replace regexp-replace-all)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (cargo-scheme extensions regex)
          (cargo-scheme regex matches)
          (cargo-scheme regex regexps)
          (only (cargo-scheme regex searches) fold-matches))
  (begin
    ;; A procedure of the positions of a match and the pieces so far, that adds those which `subst`
    ;; stands for.
    (define (substituter who re subst text start end)
      (define (single subst)
        (cond ((string? subst) (lambda (positions pieces) (cons subst pieces)))
              ((eq? subst 'pre)
               (lambda (positions pieces) (cons (cons start (match-start positions)) pieces)))
              ((eq? subst 'post)
               (lambda (positions pieces) (cons (cons (match-end positions) end) pieces)))
              ((or (symbol? subst) (exact-integer? subst))
               (submatch (submatches-called who re subst)))
              ((procedure? subst)
               (lambda (positions pieces)
                 (let ((piece (subst (make-match re text positions))))
                   (unless (string? piece) (wrong-type who "a string from the procedure" piece))
                   ;; The procedure may fill the same string each time.
                   (cons (string-copy piece) pieces))))
              (else (wrong-type who "a string, a submatch, a procedure or a list of those" subst))))
      (define (submatch numbers)
        (lambda (positions pieces)
          (let search ((numbers numbers))
            (cond ((null? numbers) pieces)
                  ((submatch-start positions (car numbers))
                   => (lambda (from)
                        (cons (cons from (submatch-end positions (car numbers))) pieces)))
                  (else (search (cdr numbers)))))))
      (define (several substs)
        (if (null? substs)
            (lambda (positions pieces) pieces)
            (let* ((first (single (car substs))) (others (several (cdr substs))))
              (lambda (positions pieces) (others positions (first positions pieces))))))
      (if (list? subst) (several subst) (single subst)))

    ;; Replaces each match, or only the one that has `count` others before it.
    (define (replace who re text subst start end count)
      (let ((re (->regexp who re))
            (end (or end (string-size who text))))
        (check-substring who text start end)
        (let ((substitute (substituter who re subst text start end))
              (submatches? (not (string? subst))))
          (define (add after positions pieces)
            (substitute positions (cons (cons after (match-start positions)) pieces)))
          (define (finish after pieces)
            (%join text (cons (cons after end) pieces)))
          (if count
              (fold-matches re text start end submatches? count
                            (lambda (after positions left next)
                              (if (= left 0)
                                  (finish (match-end positions) (add start positions '()))
                                  (next (- left 1))))
                            (lambda (after left) (substring text start end)))
              (fold-matches re text start end submatches? '()
                            (lambda (after positions pieces next)
                              (next (add after positions pieces)))
                            finish)))))

    (define/optional (regexp-replace re text subst (start 0) (end #f) (count 0))
      (check-natural 'regexp-replace count)
      (replace 'regexp-replace re text subst start end count))

    (define/optional (regexp-replace-all re text subst (start 0) (end #f))
      (replace 'regexp-replace-all re text subst start end #f))))
