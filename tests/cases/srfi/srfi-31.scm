(import (scheme base) (srfi 31) (scheme lazy) (check))

(expect ((rec (factorial n) (if (= n 0) 1 (* n (factorial (- n 1))))) 5) 120)
(expect ((rec (count . items) (if (null? items) 0 (+ 1 (apply count (cdr items))))) 'a 'b) 2)
(expect ((rec down (lambda (n) (if (= n 0) 'done (down (- n 1))))) 3) done)
(expect (let ((ones (rec ones (cons 1 (delay ones))))) (eq? (force (cdr ones)) ones)) #t)
(report)
