;;; What a match is, and how its submatches are found.
;;;
;;; Its *positions* are a vector of the start and the end of the whole match, and then of each
;;; submatch. Both are #f for a submatch that took no part.

(define-library (cargo-scheme regex matches)
  (export make-match regexp-match? regexp-match-count regexp-match->list regexp-match-submatch
          regexp-match-submatch-start regexp-match-submatch-end
          match-start match-end submatch-start submatch-end submatches-called)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (only (cargo-scheme regex regexps) regexp-names))
  (begin
    (define-record-type regexp-match
      (make-match regexp text positions)
      regexp-match?
      (regexp match-regexp)
      (text match-text)
      (positions match-positions))

    (define (match-start positions) (vector-ref positions 0))
    (define (match-end positions) (vector-ref positions 1))

    (define (submatch-start positions number) (vector-ref positions (fx* 2 number)))
    (define (submatch-end positions number) (vector-ref positions (fx+ (fx* 2 number) 1)))

    (define (submatch-text text positions number)
      (let ((start (submatch-start positions number)))
        (and start (substring text start (submatch-end positions number)))))

    ;; The numbers of the submatches of `re` that `field` stands for. Several may share a name.
    (define (submatches-called who re field)
      (let ((numbers (if (symbol? field)
                         (let gather ((names (regexp-names re)) (number 1))
                           (cond ((null? names) '())
                                 ((eq? (car names) field)
                                  (cons number (gather (cdr names) (fx+ number 1))))
                                 (else (gather (cdr names) (fx+ number 1)))))
                         (if (and (fixnum? field) (<= 0 field (length (regexp-names re))))
                             (list field)
                             '()))))
        (when (null? numbers) (assertion-violation who "there is no such submatch" field))
        numbers))

    (define (positions-of who match)
      (if (regexp-match? match) (match-positions match) (wrong-type who "a regexp-match" match)))

    (define (submatch-count positions)
      (fx- (fxdiv (vector-length positions) 2) 1))

    ;; The number of the first submatch called `field` that took part, or else of the last.
    (define (submatch-number who match field)
      (let ((positions (positions-of who match)))
        (if (and (fixnum? field) (fx<=? 0 field (submatch-count positions)))
            field
            (let search ((numbers (submatches-called who (match-regexp match) field)))
              (if (or (submatch-start positions (car numbers)) (null? (cdr numbers)))
                  (car numbers)
                  (search (cdr numbers)))))))

    (define (regexp-match-count match)
      (submatch-count (positions-of 'regexp-match-count match)))

    (define (regexp-match-submatch match field)
      (let ((number (submatch-number 'regexp-match-submatch match field)))
        (submatch-text (match-text match) (match-positions match) number)))

    (define (regexp-match-submatch-start match field)
      (let ((number (submatch-number 'regexp-match-submatch-start match field)))
        (submatch-start (match-positions match) number)))

    (define (regexp-match-submatch-end match field)
      (let ((number (submatch-number 'regexp-match-submatch-end match field)))
        (submatch-end (match-positions match) number)))

    (define (regexp-match->list match)
      (let ((positions (positions-of 'regexp-match->list match)))
        (do ((number (submatch-count positions) (fx- number 1))
             (texts '() (cons (submatch-text (match-text match) positions number) texts)))
            ((fx<? number 0) texts))))))
