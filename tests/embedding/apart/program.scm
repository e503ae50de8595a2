;;; It is here so that the lints see a generated `main`.

(import (scheme base) (scheme write))

(write (guard (problem (#t 'refused)) (vector-map - #(1 2.5 "three"))))
