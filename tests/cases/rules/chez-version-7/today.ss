#!chezscheme
(module today (third head-of-pair)
  (import (rename (only scheme car) (car head)))
  (define head-of-pair (head '(1 . 2)))
  (define-syntax third (syntax-rules () [(_ _ _ c) '(_ c)])))
