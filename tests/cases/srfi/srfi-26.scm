;;; SRFI 26.

(import (scheme base) (only (srfi 26) cut cute) (check))

(expect ((cut list)) ())
(expect ((cut list 1 <> 3 <>) 2 4) (1 2 3 4))
(expect ((cut list 1 <> <...>) 2 3 4) (1 2 3 4))
(expect ((cut list <...>)) ())
(expect ((cut <> 1 2) +) 3)
(expect ((cut <> <...>) list 1 2) (1 2))
(expect ((cute list 1 <> 3 <> <...>) 2 4 5) (1 2 3 4 5))
(expect ((cute <> 1 2) +) 3)
(expect-error ((hidden (cut list <>))))

;; `cut` evaluates the other operands at each call, and `cute` once, beforehand.
(define (call-twice f) (note 'made) (f 0) (f 0))
(expect (effects (call-twice (cut list (note 1) <>))) (made 1 1))
(expect (effects (call-twice (cute list (note 1) <>))) (1 made))
(expect (let* ((f +) (early (cute f 5 <>)) (late (cut f 5 <>)))
          (set! f -)
          (list (early 1) (late 1)))
        (6 4))

(expect (let ((slot 1) (value 2) (rest 3)) ((cute list slot <> value rest <...>) 4 5)) (1 4 2 3 5))
(expect (let ((<> 1)) ((cut list <>))) (1))

(report)
