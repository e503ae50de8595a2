(import (scheme base) (srfi 145) (check) (blame))

(expect (assume (memv 2 '(1 2 3))) (2 3))
(expect (effects (assume (note 1) (note 2))) (1))
(expect (guard (problem (#t (error-object-irritants problem))) (assume (< 2 1) "order" (+ 1 2)))
        ((< 2 1) "order" 3))
(expect-blame (assume #f))
(report)
