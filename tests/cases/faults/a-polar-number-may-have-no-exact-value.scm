;; Where #e asks for what has no exact value, the text is no number, and not one that is too large.
(import (scheme base) (scheme read) (only (srfi 13) string-contains) (check))

(define texts '("#e1@1e400" "#e1e400@1" "#x#e1@+inf.0" "#e+nan.0@1" "#e1+inf.0i" "#e1/0@1"))

(define (reading text)
  (guard (problem ((read-error? problem)
                   (if (string-contains (error-object-message problem) "large")
                       'too-large
                       'refused)))
    (read (open-input-string text))))

(expect (map string->number texts) (#f #f #f #f #f #f))
(expect (map reading texts) (refused refused refused refused refused refused))
(expect (map string->number '("#e2@0" "#e0@1e400")) (2 0))
(expect (exact? (string->number "#e1@1")) #t)
(report)
