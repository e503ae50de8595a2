#!r6rs
;;; Splits, searches, changes and fills paragraphs of text.

(import (rnrs) (workload common))

(define paragraphs
  (let ((random (make-random 5)))
    (tabulate 600 (lambda (i)
                    (apply string-append
                           (tabulate 100 (lambda (j) (string-append (random-word random) " "))))))))

(define (split text)
  (let scan ((start 0) (end 0) (words '()))
    (cond ((= end (string-length text)) (reverse words))
          ((char-whitespace? (string-ref text end))
           (scan (+ end 1) (+ end 1) (cons (substring text start end) words)))
          (else (scan start (+ end 1) words)))))

(define (capitalise word)
  (string-append (string-upcase (substring word 0 1)) (substring word 1 (string-length word))))

(define (fill words width)
  (let next ((words (cdr words)) (line (car words)) (lines '()))
    (cond ((null? words) (reverse (cons line lines)))
          ((< (+ (string-length line) (string-length (car words))) width)
           (next (cdr words) (string-append line " " (car words)) lines))
          (else (next (cdr words) (car words) (cons line lines))))))

(define (occurrences pattern text)
  (let ((width (string-length pattern)))
    (sum-over (max 0 (- (string-length text) width -1))
              (lambda (i) (if (string=? pattern (substring text i (+ i width))) 1 0)))))

(define (rotate-letters text)
  (list->string
   (map (lambda (c)
          (if (char-lower-case? c)
              (integer->char (+ 97 (mod (- (char->integer c) 84) 26)))
              c))
        (string->list text))))

(define (digest paragraph)
  (let* ((words (split paragraph))
         (lines (fill (map capitalise words) 60))
         (symbols (map string->symbol words)))
    (fold-left mix
               (length lines)
               (list (occurrences "ab" (string-downcase (apply string-append lines)))
                     (length (filter (lambda (word) (string-ci<? word "Middle")) words))
                     (string-length (symbol->string (list-ref symbols 50)))
                     (char->integer (string-ref (rotate-letters paragraph) 100))))))

(run-rounds (lambda () (fold-left mix 0 (map digest paragraphs))))
