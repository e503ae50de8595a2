;;; SRFI 115's searches: for one match, and for each in turn.

(define-library (cargo-scheme regex searches)
  (export regexp-matches regexp-matches? regexp-search regexp-fold regexp-extract regexp-split
          regexp-partition fold-matches)
  (import (cargo-scheme primitives)
          (cargo-scheme checks)
          (cargo-scheme optionals)
          (cargo-scheme extensions regex)
          (cargo-scheme regex matches)
          (cargo-scheme regex regexps))
  (begin
    (define/optional (regexp-matches re text (range text start end))
      (let* ((re (->regexp 'regexp-matches re))
             (positions (%match-whole (regexp-matcher re) text start end #t)))
        (and positions (make-match re text positions))))

    (define/optional (regexp-matches? re text (range text start end))
      (and (%match-whole (regexp-matcher (->regexp 'regexp-matches? re)) text start end #f) #t))

    (define/optional (regexp-search re text (range text start end))
      (let* ((re (->regexp 'regexp-search re))
             (positions (%search (regexp-matcher re) text start end start #t)))
        (and positions (make-match re text positions))))

    ;; Calls (visit after positions state next) for each match, where `after` is the end of the one
    ;; before, and (next state) goes on. In the end it calls (finish after state). An empty match
    ;; does not count where another has just ended.
    (define (fold-matches re text start end submatches? state visit finish)
      (let loop ((from start) (after #f) (state state))
        (let ((positions (%search (regexp-matcher re) text start end from submatches?)))
          (cond ((not positions) (finish (or after start) state))
                ((eq? (match-end positions) after) (loop (fx+ from 1) after state))
                (else
                 (visit (or after start) positions state
                        (lambda (state)
                          (let ((to (match-end positions)))
                            (loop (if (eq? to (match-start positions)) (fx+ to 1) to)
                                  to
                                  state)))))))))

    (define/optional (regexp-fold re kons knil text (finish (lambda (after match text state) state))
                                  (range text start end))
      (check-procedure 'regexp-fold kons)
      (check-procedure 'regexp-fold finish)
      (let ((re (->regexp 'regexp-fold re)))
        (fold-matches re text start end #t knil
                      (lambda (after positions state next)
                        (next (kons after (make-match re text positions) text state)))
                      (lambda (after state) (finish after #f text state)))))

    (define (cut who re text start end matches? gaps?)
      (%cut (regexp-matcher (->regexp who re)) text start end matches? gaps?))

    (define/optional (regexp-extract re text (range text start end))
      (cut 'regexp-extract re text start end #t #f))

    (define/optional (regexp-split re text (range text start end))
      (cut 'regexp-split re text start end #f #t))

    (define/optional (regexp-partition re text (range text start end))
      (cut 'regexp-partition re text start end #t #t))))
