#!r6rs
;;; Lays out a document whose styles are parameters.

(import (rnrs) (srfi :39) (workload common))

(define indent (make-parameter 0))
(define bold? (make-parameter #f))
(define font-size (make-parameter 12 (lambda (size) (max size 6))))
(define page-width (make-parameter 600))

(define (random-document random depth)
  (if (= depth 0)
      (random-word random)
      (let ((style (vector-ref '#(quote strong small column plain) (random 5))))
        (cons style (tabulate 3 (lambda (i) (random-document random (- depth 1))))))))

(define (height document)
  (define (contents)
    (fold-left (lambda (sum part) (+ sum (height part))) 0 (cdr document)))
  (if (string? document)
      (let ((width (* (string-length document) (+ (font-size) (if (bold?) 2 0)))))
        (if (> (+ (indent) width) (page-width)) (* 2 (font-size)) (font-size)))
      (case (car document)
        ((quote) (parameterize ((indent (+ (indent) 20))) (contents)))
        ((strong) (parameterize ((bold? (not (bold?)))) (contents)))
        ((small) (parameterize ((font-size (- (font-size) 2))) (contents)))
        ((column) (parameterize ((page-width (div (page-width) 2)) (indent 0)) (contents)))
        (else (contents)))))

(define document (random-document (make-random 13) 9))

(run-rounds
 (lambda ()
   (sum-over 60 (lambda (i) (parameterize ((page-width (+ 400 (* i 10)))) (height document))))))
