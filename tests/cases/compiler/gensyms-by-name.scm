; A gensym that is in no symbol table is still found by its name, whatever has been collected since.
(import (chezscheme) (check))

(define (read-back symbol)
  (read (open-input-string (format "~s" symbol))))

(define kept
  (let make ((count 30000) (kept '()))
    (let ((new (if (even? count) (gensym) (gensym "named"))))
      (cond ((= count 0) kept)
            ((< (mod count 1000) 2) (make (- count 1) (cons new kept)))
            (else (make (- count 1) kept))))))

(expect (for-all eq? kept (map read-back kept)) #t)
(collect)
(expect (for-all eq? kept (map read-back kept)) #t)
(report)
