; Data a million deep or long is written, read, compared, hashed and collected.
(import (scheme base) (scheme read) (scheme write) (check)
        (only (rnrs) equal-hash)
        (only (chezscheme) box collect pretty-print))

(define (nest depth wrap innermost)
  (do ((level 0 (+ level 1)) (datum innermost (wrap datum))) ((= level depth) datum)))

(define (text-of print datum)
  (let ((port (open-output-string)))
    (print datum port)
    (get-output-string port)))

; Gives the length of the text, and whether the copy read from it is the same, and another is not.
(define (round-trip wrap)
  (let* ((datum (nest 1000000 wrap '()))
         (text (text-of write datum))
         (copy (read (open-input-string text))))
    (collect)
    (values (string-length text)
            (equal? datum copy)
            (= (equal-hash datum) (equal-hash copy))
            (equal? datum (nest 1000000 wrap '(other))))))

(expect (round-trip list) 2000002 #t #t #f)
(expect (round-trip vector) 3000002 #t #t #f)
(expect (round-trip box) 2000002 #t #t #f)
(expect (round-trip (lambda (rest) (cons 1 rest))) 2000001 #t #t #f)

; A chain of closures lives through a collection.
(expect (let ((chain (nest 1000000 (lambda (next) (lambda () (+ 1 (next)))) (lambda () 0))))
          (collect)
          (chain))
        1000000)

; Indentation stops growing, so the text stays in proportion to the data.
(expect (< (string-length (text-of pretty-print (nest 20000 (lambda (x) (list 1 x)) '()))) 1000000)
        #t)
(report)
